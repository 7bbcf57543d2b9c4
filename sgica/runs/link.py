"""All that a link carries: the scenario, the cursor, and how each page shows them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any, Literal, TypeAlias, get_args
from urllib.parse import parse_qsl, urlencode

from sgica.model.sources import LAWS, max_samples
from sgica.runs.drawn_matrix import Drawn
from sgica.runs.parameters import Choice, Moves, Notice, Number, Parameter, Switch, Text, Unusable
from sgica.runs.scenario import Draw, Scenario
from sgica.solvers.methods import METHODS
from sgica.solvers.options import TESTS
from sgica.theory.theorems import ClaimName, Margin

VERSION = 1

R = Number(2, 2000, whole=True)
S = Number(1, 4000, whole=True)
THETA = Number(0, 1, above_low=True)
N = Number(2, 10**12, whole=True, infinite=True)
NOISE = Number(0, 1000)
SEED = Number(0, 2**32 - 1, whole=True)
C = Number(0, 10**6, above_low=True)
EPSILON = Number(0, 3)

Shown: TypeAlias = Literal["population", "sample", "thresholded"]
Colouring: TypeAlias = Literal["sources", "pattern", "values"]
StageView: TypeAlias = Literal["covariance", "cones", "l_sets", "deflation"]
Medium: TypeAlias = Literal["pictures", "sounds"]
ChallengeName: TypeAlias = Literal["break", "repair", "fill"]


@dataclass(frozen=True)
class View:
    """What changes the picture without changing the run."""

    step: int | None = None  # None: what the page shows of the first attempt
    truth: bool = True
    angle: int = 30
    matrix: Shown = "population"
    colour: Colouring = "values"
    source: int | None = None
    reorder: bool = True
    try_c: float | None = None
    try_eps: float | None = None
    row: int | None = None
    own: bool = False  # the run is of a visitor's own data, which no link carries
    finished: bool = False  # "Be the algorithm" was handed over to the solver
    margin: Margin = "chance"  # the h of OC(h)
    claim: ClaimName | None = None  # the open link of Guarantees. None: the first that breaks
    challenge: ChallengeName | None = None  # that the drawn A is judged by
    tour: str | None = None  # the name of its step
    lesson: int | None = None  # None: the tour
    dial: int = 0
    turn: int | None = None  # the angle that lesson 1 was dragged to. None: its dial's
    sweep: str = "sources"
    design: str | None = None  # that sweep, if the visitor has changed it
    medium: Medium = "pictures"  # what Unmix hides
    gaussian: bool = True
    shuffle: bool = False
    stage: int | None = None  # how many signals have come out. None: the whole result


@dataclass(frozen=True)
class Link:
    scenario: Scenario = field(default_factory=Scenario)
    view: View = field(default_factory=View)

    def __getitem__(self, name: str) -> Any:
        return getattr(self.scenario if name in _SCENARIO_NAMES else self.view, name)

    def with_values(self, **values: Any) -> "Link":
        of_scenario = {name: values.pop(name) for name in _SCENARIO_NAMES & values.keys()}
        scenario = replace(self.scenario, **of_scenario) if of_scenario else self.scenario
        return Link(scenario, replace(self.view, **values) if values else self.view)

    def changed(self, **values: Any) -> "Link":
        """Like `with_values`, but also forget what the change has made meaningless."""
        different = {name for name, value in values.items() if value != self[name]}
        stale: list[str] = []
        if different & {*_OF_THE_MATRIX, "n", "noise", "sources"}:
            stale += ["own"]  # these describe a simulation
        if different & {*_OF_THE_MATRIX, "own"} or (self.view.own and stale):
            stale += ["moves", "source"]
        if different & {"r", "s", "theta"}:
            stale += ["mixing"]
        if different & {"r", "s", "theta", "mixing"} and not values.get("mixing"):
            stale += ["challenge"]
        if "seed" in different:
            stale += ["order"]
        if different & {*_SCENARIO_NAMES, "own"}:
            stale += ["step", "row", "try_c", "try_eps", "finished", "stage"]
        if "lesson" in different:
            stale += ["dial"]
        if different & {"lesson", "dial"}:
            stale += ["turn"]
        if "sweep" in different:
            stale += ["design"]
        if "step" in different:
            stale += ["row"]
        if "truth" in different:
            stale += ["source"]
        default = Link()
        return self.with_values(**{name: default[name] for name in stale} | values)


# What the stage changes in the browser, without a rerun.
CURSOR = ("step", "reorder", "colour", "matrix", "source", "row", "try_c", "try_eps")
_SCENARIO_NAMES = {item.name for item in fields(Scenario)}
_OF_THE_MATRIX = {"r", "s", "theta", "seed", "draw", "mixing"}
# Written even at their defaults, so that a link outlives a change of the defaults.
_ALWAYS_WRITTEN = {"r", "s", "theta", "n", "noise", "seed", "method"}


def _table(link: Link) -> dict[str, Parameter]:
    return _parameters(int(R.high) if link.view.own else link.scenario.r)


@lru_cache
def _parameters(r: int) -> dict[str, Parameter]:
    """In the order of reading: a range may depend on the parameters before it.

    What only a run, a lesson or a sweep can check, its page narrows with `read_value`.
    """
    return {
        "own": Switch(),
        "r": R,
        "s": S,
        "theta": THETA,
        "n": N,
        "noise": NOISE,
        "seed": SEED,
        "draw": Choice(get_args(Draw)),
        "mixing": Drawn(),
        "method": Choice(tuple(METHODS)),
        "order": SEED,
        "test": Choice(TESTS),
        "n_sources": S,
        "c": C,
        "epsilon": EPSILON,
        "sources": Choice(tuple(LAWS)),
        "moves": Moves(r),
        "step": Number(0, 10**9, whole=True),
        "truth": Switch(),
        "angle": Number(0, 90, whole=True),
        "matrix": Choice(get_args(Shown)),
        "colour": Choice(get_args(Colouring)),
        "source": Number(0, 10**6, whole=True),
        "reorder": Switch(),
        "try_c": C,
        "try_eps": EPSILON,
        "row": Number(0, r - 1, whole=True),
        "finished": Switch(),
        "margin": Choice(get_args(Margin)),
        "claim": Choice(get_args(ClaimName)),
        "challenge": Choice(get_args(ChallengeName)),
        "tour": Text(),
        "lesson": Number(1, 10**6, whole=True),
        "dial": Number(0, 10**6, whole=True),
        "turn": Number(0, 90, whole=True),
        "sweep": Text(),
        "design": Text(),
        "medium": Choice(get_args(Medium)),
        "gaussian": Switch(),
        "shuffle": Switch(),
        "stage": Number(0, 10**6, whole=True),
    }


def write_link(link: Link) -> dict[str, str]:
    default = Link()
    query = {
        name: parameter.write(link[name])
        for name, parameter in _table(link).items()
        if name in _ALWAYS_WRITTEN or link[name] != default[name]
    }
    return query | {"v": str(VERSION)}


def scenario_query(scenario: Scenario) -> str:
    return urlencode(write_link(Link(scenario)))


def link_query(text: str) -> dict[str, str]:
    """The parameters of an address, or of a bare query."""
    return dict(parse_qsl(text.partition("?")[2] if "?" in text or "/" in text else text))


def link_from(text: str) -> Link:
    """Read an address or its query. Anything in it that cannot be used raises a ValueError."""
    query = link_query(text)
    if text.strip() and not query and "/" not in text:
        raise ValueError(f"a link must name a run, as 'r=80&s=6' does, and {text!r} does not")
    link, notices = read_link(query)
    if notices:
        raise ValueError(notices[0].sentence())
    return link


def within_sample_limit(link: Link) -> tuple[Link, list[Notice]]:
    """Sources that are not Gaussian need real samples, and so a smaller n."""
    scenario = link.scenario
    most = max_samples(scenario.r, scenario.s)
    if scenario.sources == "gaussian" or not most < scenario.n < math.inf:
        return link, []
    problem = f"must be at most {most:,} with {scenario.sources} sources, which need real samples"
    return link.with_values(n=most), [
        Notice(f"{problem}, not {scenario.n:,}.", "n", f"Using n = {most}.")
    ]


def read_link(query: Mapping[str, str]) -> tuple[Link, list[Notice]]:
    """Return the link, and a notice for everything in it that could not be used."""
    link, notices = Link(), []
    if query.get("v", str(VERSION)) != str(VERSION):
        problem = f"The link has format v = {{}}, and this sgica reads version {VERSION}."
        remedy = f"Using {VERSION}: the picture may differ from the sender's."
        notices.append(Notice(problem, remedy=remedy, given=(query["v"],)))
    names = _table(link).keys()
    for name in (name for name in names if name in query):
        link, more = read_value(link, name, query[name])
        notices += more
    link, more = within_sample_limit(link)
    if unknown := sorted(query.keys() - names - {"v", "embed", "embed_options"}):
        more.append(Notice("The link has no use for {}.", given=tuple(unknown[:5])))
    return link, notices + more


def read_value(
    link: Link, name: str, text: str, narrower: Parameter | None = None
) -> tuple[Link, list[Notice]]:
    """Set one parameter from text. If the text will not do, say what is used instead."""
    parameter = narrower or _table(link)[name]
    try:
        return link.with_values(**{name: parameter.read(text.strip())}), []
    except Unusable as problem:
        value = (Link() if narrower else link)[name] if problem.nearest is None else problem.nearest
        unset = "a random A" if name == "mixing" else "the default"
        used = unset if value in (None, ()) else f"{name} = {parameter.write(value)}"
        notice = Notice(f"must be {problem}, not {{}}.", name, f"Using {used}.", (text,))
        return link.with_values(**{name: value}), [notice]
