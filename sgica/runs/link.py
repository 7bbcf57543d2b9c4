"""All that a link carries, in one table, with its reader and its writer."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias, get_args
from urllib.parse import parse_qsl, urlencode

from sgica.model.departures import ENTRIES
from sgica.model.sources import LAWS, max_samples
from sgica.runs import mail
from sgica.runs.drawn_matrix import Drawn
from sgica.runs.parameters import (
    Choice,
    MethodChoice,
    Moves,
    Notice,
    Number,
    Parameter,
    Switch,
    Text,
    Unusable,
)
from sgica.runs.scenario import Draw, Scenario
from sgica.runs.typed import plain_number
from sgica.solvers.methods import METHODS
from sgica.solvers.options import TESTS, Move
from sgica.theory.theorems import ClaimName, Margin

VERSION = 1
STREAMLITS_OWN = ("embed", "embed_options")
UNSET = "none"  # In `pin` and `anchor`, this stands for a setting that has no value.

R = Number(2, 2000, whole=True)
S = Number(1, 4000, whole=True)
THETA = Number(0, 1, above_low=True)
N = Number(2, 10**12, whole=True, infinite=True)
NOISE = Number(0, 1000)
SEED = Number(0, 2**32 - 1, whole=True)
C = Number(0, 10**6, above_low=True)
EPSILON = Number(0, 3)
CORRELATION = Number(0, 0.999)

Shown: TypeAlias = Literal["population", "sample", "thresholded"]
Colouring: TypeAlias = Literal["sources", "pattern", "values"]
StageView: TypeAlias = Literal["covariance", "cones", "l_sets", "deflation"]
Panel: TypeAlias = Literal[
    "matrix",
    "blocks",
    "plane",
    "votes",
    "copies",
    "chart",
    "test",
    "estimate",
    "factors",
    "density",
]
Medium: TypeAlias = Literal["pictures", "sounds"]
TalkName: TypeAlias = Literal["demo", "mine"]
ChallengeName: TypeAlias = Literal["break", "repair", "fill"]
LevelName: TypeAlias = Literal["easy", "medium", "hard", "own"]
ExampleName: TypeAlias = Literal["few", "many", "dense", "own"]
DataSource: TypeAlias = Literal["example", "real", "file", "paste", "trace"]
# The settings in which a second run differs from the link's own, as names and texts.
Differences: TypeAlias = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class View:
    """What changes the picture without changing the run. None leaves the choice to the page."""

    view: StageView | None = None  # of a stage that stands inside another page
    panel: Panel | None = None  # the one part of the view that shows. None: all of them
    step: int | None = None
    part: int | None = None  # how much of step 2 shows
    truth: bool = True
    angle: int = 30
    matrix: Shown | None = None
    colour: Colouring = "values"
    source: int | None = None
    reorder: bool = True
    apart: bool = False  # the blocks of Σ are pulled apart
    zoom: bool | None = None
    all_attempts: bool = False
    numbers: bool = False  # every cell shows its number
    code: bool = False  # the pseudocode shows
    cone: float | None = None  # the slope to which the visitor has dragged a cone
    stretch: float | None = None  # the scale to which the visitor has dragged t
    try_c: float | None = None
    try_eps: float | None = None
    row: int | None = None
    hold: tuple[Move, ...] = ()  # the pairs from which the stage's run starts
    anchor: Differences = ()  # the run from which a slider set out, whose axes and order stay
    pin: Differences = ()  # the run that stands beside this one
    own: bool = False  # the run is of a visitor's own data, which no link carries
    data: DataSource | None = None  # where Your data gets it from
    level: LevelName | None = None  # of "Be the algorithm". At "own", it plays the scenario
    deal: int = 0  # the seed of a matrix at any other level
    plays: tuple[Move, ...] = ()  # the moves that were made on that matrix
    finished: bool = False  # the game was handed over to the solver
    margin: Margin = "chance"  # the h of OC(h)
    claim: ClaimName | None = None  # the one that is open in Check my matrix
    proof: str | None = None  # the name of a scene of Guarantees
    challenge: ChallengeName | None = None  # that the drawn A is judged by
    tour: str | None = None  # the name of its step
    talk: TalkName | None = None  # that plays in place of the tour or a lesson
    lesson: int | None = None  # None: the tour
    scene: int | None = None  # of that talk or lesson, from 1
    dial: int = 0
    guess: int | None = None  # the lesson's prediction
    turn: int | None = None  # the angle that lesson 1 was dragged to. None: its dial's
    sweep: str | None = None  # None: the map of the visitor's own setting
    axes: str | None = None  # of that map
    design: str | None = None  # that sweep, if the visitor has changed it
    measure: str | None = None
    example: ExampleName = "own"  # the problem whose Â Compare shows
    estimate: str | None = None  # the method whose Â that is. None: only the ranking shows
    medium: Medium = "pictures"  # what Unmix hides
    gaussian: bool = True
    shuffle: bool = False
    stage: int | None = None  # how many of Unmix's signals have come out. None: the whole result


@dataclass(frozen=True)
class Link:
    scenario: Scenario = field(default_factory=Scenario)
    view: View = field(default_factory=View)

    def __getitem__(self, name: str) -> Any:
        return getattr(self.scenario if name in SCENARIO else self.view, name)

    def text(self, name: str) -> str:
        """A parameter as a link writes it. One that is not set has no text."""
        return "" if self[name] in (None, ()) else TABLE[name].kind.write(self[name])

    def with_values(self, **values: Any) -> "Link":
        of_scenario = {name: values.pop(name) for name in values.keys() & SCENARIO}
        scenario = replace(self.scenario, **of_scenario) if of_scenario else self.scenario
        return Link(scenario, replace(self.view, **values) if values else self.view)

    def changed(self, **values: Any) -> "Link":
        """Like `with_values`, but also forget what the change has made meaningless.

        A second run stays the run that it was. drawing/web/link.js does the same in the browser.
        """
        different = {name for name, value in values.items() if value != self[name]}
        for name, row in TABLE.items():
            is_stale = name not in values and not different.isdisjoint(row.forgotten_by)
            if is_stale and self[name] != _DEFAULT[name]:
                values[name] = _DEFAULT[name]
                different.add(name)
        link = self.with_values(**values)
        kept = [name for name in SECOND_RUNS if link[name] and name not in values]
        return link.with_values(**{name: link.differences(self.second(name)) for name in kept})

    def second(self, name: str) -> Scenario:
        """The run that `pin` or `anchor` names."""
        texts = {key: None if text == UNSET else text for key, text in self[name]}
        return replace(self.scenario, **read_values(Link(self.scenario), texts)[0])

    def differences(self, other: Scenario) -> Differences:
        """If there are none it names n, since an empty parameter would mean no second run."""
        theirs = Link(other)
        names = [name for name in SCENARIO if theirs[name] != self[name]]
        return tuple((name, theirs.text(name) or UNSET) for name in names or ["n"])


class Changes:
    """Settings of a scenario as `name:value`, with commas between them."""

    def read(self, text: str) -> Differences:
        pairs = [item.partition(":")[::2] for item in re.split(r",(?=[a-z_]+:)", text)]
        if not all(name in SCENARIO for name, _ in pairs):
            raise Unusable("settings with their values, such as n:1000,theta:0.3")
        return tuple({name: self._checked(name, value) for name, value in pairs}.items())

    def write(self, value: Differences) -> str:
        return ",".join(map(":".join, value))

    def _checked(self, name: str, text: str) -> str:
        kind = TABLE[name].kind
        try:
            return text if text == UNSET else kind.write(kind.read(text))
        except Unusable as problem:
            raise Unusable(f"a run whose {name} is {problem}") from None


class Row(NamedTuple):
    kind: Parameter
    forgotten_by: tuple[str, ...] = ()  # when one of these changes, it goes back to its default


_DEFAULT = Link()
SCENARIO = tuple(item.name for item in fields(Scenario))
SECOND_RUNS = ("anchor", "pin")
PLACE_IN_LESSONS = ("tour", "talk", "lesson", "scene", "dial", "guess", "turn")
# Written even at their defaults, so that a link outlives a change of the defaults.
_ALWAYS_WRITTEN = ("r", "s", "theta", "n", "noise", "seed", "method")

_SIZE = ("r", "s", "theta")
_MATRIX = (*_SIZE, "seed", "draw", "mixing")
_DEPARTURES = ("entries", "source_correlation", "noise_correlation")
_LESSON = ("lesson", "dial", "guess")
_RUN = (*SCENARIO, "own", *_LESSON)
_GAME = ("level", "deal", "plays")
_OTHER_PAIRS = ("seed", "draw", "mixing", "order", "moves", "own")
_COUNT = Number(0, 10**6, whole=True)
_PAIRS = Moves(int(R.high))

# A row stands after those that it is forgotten by. What only a run, a lesson or a sweep can check,
# its page narrows with `read_value`.
TABLE: dict[str, Row] = {
    "r": Row(R),
    "s": Row(S),
    "theta": Row(THETA),
    "n": Row(N),
    "noise": Row(NOISE),
    "seed": Row(SEED),
    "draw": Row(Choice(get_args(Draw))),
    "mixing": Row(Drawn(), _SIZE),
    "method": Row(MethodChoice(METHODS.keys())),
    "order": Row(SEED, ("seed",)),
    "test": Row(Choice(TESTS)),
    "n_sources": Row(S),
    "c": Row(C),
    "epsilon": Row(EPSILON),
    "sources": Row(Choice(tuple(LAWS))),
    "entries": Row(Choice(tuple(ENTRIES))),
    "source_correlation": Row(CORRELATION),
    "noise_correlation": Row(CORRELATION),
    "own": Row(Switch(), (*_MATRIX, "n", "noise", "sources", *_DEPARTURES)),
    "data": Row(Choice(get_args(DataSource))),
    "moves": Row(_PAIRS, (*_MATRIX, "own")),
    "hold": Row(_PAIRS, _OTHER_PAIRS),
    "anchor": Row(Changes(), _OTHER_PAIRS),
    "pin": Row(Changes(), ("own",)),
    "truth": Row(Switch()),
    "level": Row(Choice(get_args(LevelName))),
    "deal": Row(SEED, ("level",)),
    "plays": Row(_PAIRS, ("level", "deal")),
    "tour": Row(Text()),
    "lesson": Row(Number(1, 10**6, whole=True)),
    "talk": Row(Choice(get_args(TalkName)), ("tour", "lesson")),
    "scene": Row(Number(1, 10**6, whole=True), ("talk", "lesson")),
    "dial": Row(_COUNT, ("lesson",)),
    "guess": Row(_COUNT, ("lesson",)),
    "turn": Row(Number(0, 90, whole=True), _LESSON),
    "view": Row(Choice(get_args(StageView)), _LESSON),
    "panel": Row(Choice(get_args(Panel)), _LESSON),
    "step": Row(Number(0, 10**9, whole=True), (*_RUN, "hold")),
    "part": Row(Number(0, 3, whole=True), _LESSON),
    "angle": Row(Number(0, 90, whole=True)),
    "matrix": Row(Choice(get_args(Shown)), _LESSON),
    "colour": Row(Choice(get_args(Colouring)), _LESSON),
    "source": Row(_COUNT, (*_MATRIX, "own", "truth", *_LESSON)),
    "reorder": Row(Switch(), _LESSON),
    "apart": Row(Switch(), _LESSON),
    "zoom": Row(Switch(), _LESSON),
    "all_attempts": Row(Switch(), _LESSON),
    "numbers": Row(Switch(), _LESSON),
    "code": Row(Switch()),
    "cone": Row(Number(-(10**12), 10**12), (*_RUN, *_GAME, "step")),
    "stretch": Row(Number(0, 10**12), (*_RUN, "step")),
    "try_c": Row(C, _RUN),
    "try_eps": Row(EPSILON, _RUN),
    "row": Row(Number(0, R.high - 1, whole=True), (*_RUN, "step")),
    "finished": Row(Switch(), (*_RUN, *_GAME)),
    "margin": Row(Choice(get_args(Margin))),
    "claim": Row(Choice(get_args(ClaimName))),
    "proof": Row(Text()),
    "challenge": Row(Choice(get_args(ChallengeName)), _SIZE),
    "sweep": Row(Text()),
    "axes": Row(Text(), ("sweep",)),
    "design": Row(Text(), ("sweep",)),
    "measure": Row(Text(), ("sweep",)),
    "example": Row(Choice(get_args(ExampleName))),
    "estimate": Row(Text()),
    "medium": Row(Choice(get_args(Medium))),
    "gaussian": Row(Switch()),
    "shuffle": Row(Switch()),
    "stage": Row(_COUNT, (*SCENARIO, "own")),
}
# Where the stage stands and what it shows. It changes these in the browser, without a rerun.
CURSOR = (
    *("view", "panel", "step", "part", "matrix", "colour", "source", "reorder", "apart", "zoom"),
    *("all_attempts", "numbers", "code", "cone", "stretch", "try_c", "try_eps", "row"),
)


@cache
def table_for_browser() -> dict[str, Any]:
    """The table, as drawing/web/link.js reads it."""

    def described(name: str, row: Row) -> dict[str, Any]:
        record: dict[str, Any] = {"default": _DEFAULT.text(name), "forgottenBy": row.forgotten_by}
        match row.kind:
            case Number() as number:
                return record | {"number": vars(number)}
            case Choice(options):
                return record | {"options": tuple(options)}
            case Switch():
                return record | {"options": ["0", "1", "false", "true"]}
        return record

    return {
        "version": str(VERSION),
        "rows": {name: described(name, row) for name, row in TABLE.items()},
        "scenario": SCENARIO,
        "alwaysWritten": _ALWAYS_WRITTEN,
        "secondRuns": SECOND_RUNS,
        "cursor": CURSOR,
        "damage": {"name": mail.ESCAPED_AMPERSAND, "value": mail.END_OF_SENTENCE},
    }


def write_link(link: Link) -> dict[str, str]:
    names = (name for name in TABLE if name in _ALWAYS_WRITTEN or link[name] != _DEFAULT[name])
    return {name: link.text(name) for name in names} | {"v": str(VERSION)}


def scenario_query(scenario: Scenario) -> str:
    return urlencode(write_link(Link(scenario)))


def link_query(text: str) -> dict[str, str]:
    """The parameters of an address, or of a bare query."""
    return dict(parse_qsl(text.partition("?")[2] if "?" in text or "/" in text else text))


def view_named(address: str) -> StageView | None:
    """The view whose page an address leads to."""
    page = address.partition("?")[0].rpartition("/")[2]
    return next((view for view in get_args(StageView) if view == page), None)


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
    query, notices = mail.as_sent(query), []
    if query.get("v", str(VERSION)) != str(VERSION):
        problem = f"The link has format v = {{}}, and this sgica reads version {VERSION}."
        remedy = f"Using {VERSION}: the picture may differ from the sender's."
        notices.append(Notice(problem, remedy=remedy, given=(query["v"],)))
    values, unusable = read_values(Link(), query)
    link, too_many = within_sample_limit(Link().with_values(**values))
    notices += unusable + too_many
    if unknown := sorted(query.keys() - TABLE.keys() - {"v", *STREAMLITS_OWN}):
        notices.append(Notice("The link has no use for {}.", given=tuple(unknown[:5])))
    return link, notices


def read_values(
    link: Link, texts: Mapping[str, str | None], *, typed: bool = False
) -> tuple[dict[str, Any], list[Notice]]:
    """The values that these texts ask of a link. None asks for a parameter's default.

    If they were `typed`, numbers are read as people write them.
    """
    values: dict[str, Any] = {}
    notices: list[Notice] = []
    for name in (name for name in TABLE if name in texts):
        if (text := texts[name]) is None:
            values[name] = _DEFAULT[name]
            continue
        kind = _kind_in(link.changed(**values), name) if name in _OF_ROWS else TABLE[name].kind
        values[name], notice = _read(name, kind, text, link[name], typed=typed)
        notices += notice
    return values, notices


def read_value(link: Link, name: str, text: str, narrower: Parameter) -> tuple[Link, list[Notice]]:
    """Set one parameter from text. If the text will not do, say what is used instead."""
    value, notices = _read(name, narrower, text, _DEFAULT[name])
    return link.with_values(**{name: value}), notices


_OF_ROWS = ("moves", "row")


def _kind_in(link: Link, name: str) -> Parameter:
    """These parameters name rows, so their range depends on r."""
    r = int(R.high) if link.view.own else link.scenario.r
    return Moves(r) if name == "moves" else Number(0, r - 1, whole=True)


def _read(
    name: str, kind: Parameter, text: str, otherwise: Any, *, typed: bool = False
) -> tuple[Any, list[Notice]]:
    try:
        plain = plain_number(text, whole=kind.whole) if typed and isinstance(kind, Number) else text
        return kind.read(plain.strip()), []
    except Unusable as problem:
        value = otherwise if problem.nearest is None else problem.nearest
        unset = "a random A" if name == "mixing" else "the default"
        used = unset if value in (None, ()) else f"{name} = {kind.write(value)}"
        return value, [Notice(f"must be {problem}, not {{}}.", name, f"Using {used}.", (text,))]
