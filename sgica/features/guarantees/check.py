"""Check my matrix: the nine claims as web/check.js lists them, and the notes beneath."""

from collections.abc import Iterator

from sgica.features.guarantees import gap
from sgica.features.guarantees.claim import Case
from sgica.features.guarantees.text import CHAIN, claims_of, open_problem, standings, summary
from sgica.features.player.scene_file import Record
from sgica.runs.link import SCENARIO, Link
from sgica.runs.presets import GAP, OVERLAP_HOLDS
from sgica.runs.scenario import Scenario
from sgica.theory.theorems import ClaimName
from sgica.wording import PAPER, PAPER_URL

MARGINS = {
    "chance": "over clean pairs",
    "printed": "as printed",
    "theorem": "as rθ/10",
    "none": "as 0",
}
NEIGHBOURS = (
    "Classical ICA assumes independent sources, at most one of them Gaussian, and allows a dense "
    "A. It reads higher moments, most often the fourth, so it fails as the sources come near to "
    "Gaussian.",
    "Dictionary learning factors the samples themselves, and also assumes a sparse, random A. The "
    "paper notes that its classical results need more sensors than sources.",
    "This paper assumes a sparse, random A, and of the sources only that they are uncorrelated. "
    "It reads the covariance alone, and the sources may outnumber the sensors.",
)


def without_truth(*, is_simulation: bool) -> Record:
    remedy = "Switch on “Show the truth”." if is_simulation else "Only a simulation has one."
    return {"summary": f"The theorems are about the true A. {remedy}", "ways": [], "items": []}


def check_record(case: Case) -> Record:
    claims = claims_of(case)
    marks = standings(case, claims)
    items = [
        {
            "name": name,
            "title": CHAIN[name].title,
            "standing": marks[name],
            "tally": claim.tally,
            "paragraphs": [f"{claim.source}. {claim.words}"],
            "formulas": claim.formulas,
            "readings": [claim.reading, *_more_on(name, case)],
            "fields": list(_fields(name, case)),
            "ways": list(_ways(name, case)),
        }
        for name, claim in claims.items()
    ]
    ways = [_example("Try an A picked to pass", OVERLAP_HOLDS)]
    return {"summary": summary(case, claims), "ways": ways, "items": [*items, *_notes(case)]}


def _more_on(name: ClaimName, case: Case) -> list[str]:
    if name != "test":
        return []
    return [f"Which theorem has the gap? {gap.WHICH_THEOREM} {gap.both_readings(case)}"]


def _fields(name: ClaimName, case: Case) -> Iterator[Record]:
    """Each sets the link's parameter of that name."""
    if name in ("meetings", "condition"):
        yield {"name": "source", "label": "Column j", "value": case.j, "max": case.theory.s - 1}
    if name == "meetings":
        yield {"name": "row", "label": "Row i", "value": case.i, "max": case.theory.r - 1}
    if name in ("lines", "condition", "test"):
        yield {"name": "margin", "label": "Take h", "value": case.margin, "options": MARGINS}


def _ways(name: ClaimName, case: Case) -> Iterator[Record]:
    if name == "samples":
        yield {"label": "See Figure 1", "page": "experiments", "values": {"sweep": "exponents"}}
    if name == "test" and (probe := case.check.worst_accepted(case.scenario.test)):
        start = {"method": "paper", "moves": "{},{}".format(*probe.pair), "claim": "recovery"}
        yield {"label": f"Start the run from {probe.pair}", "values": start}
    if name == "test":
        yield _example("Try a picked run that falls into the gap", GAP, claim="test")
    if name == "recovery":
        if not case.run.method.as_published:
            yield {"label": "Switch to the paper's method", "values": {"method": "paper"}}
        yield {"label": "Watch this run", "page": "deflation"}


def _example(label: str, scenario: Scenario, claim: ClaimName | None = None) -> Record:
    settings = {name: Link(scenario).text(name) or None for name in SCENARIO}
    return {"label": label, "values": settings | {"claim": claim, "margin": None}}


def _notes(case: Case) -> list[Record]:
    lesson = {"label": "Open lesson 9", "page": "lessons", "values": {"lesson": "9", "tour": None}}
    numbering = f"Theorems are numbered as in {PAPER}."
    return [
        {
            "title": "What is proved",
            "paragraphs": [gap.HALF_TEST, gap.WHAT_SURVIVES],
            "readings": [gap.half_test_here(case)],
        },
        {
            "title": "The paper's place",
            "paragraphs": [*NEIGHBOURS, open_problem(case), numbering],
            "ways": [lesson, {"label": "The paper", "href": PAPER_URL}],
        },
    ]
