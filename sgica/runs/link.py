"""All that a link carries: the scenario, the cursor, and how each page shows them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, get_args
from urllib.parse import parse_qsl, urlencode

from sgica.figures.covariance import Colouring
from sgica.lessons.catalogue import lessons
from sgica.model.sources import LAWS, most_samples
from sgica.runs.parameters import Choice, Design, Moves, Number, Parameter, Switch, Unusable
from sgica.runs.scenario import Scenario
from sgica.solvers.api import METHODS
from sgica.sweeps.ready_made import READY_MADE
from sgica.sweeps.sweep import Sweep
from sgica.theory.theorems import Margin
from sgica.views.sparsity import Shown

VERSION = 1

R = Number(2, 2000, whole=True)
S = Number(1, 4000, whole=True)
THETA = Number(0, 1, above_low=True)
N = Number(2, 10**12, whole=True, infinite=True)
NOISE = Number(0, 1000)
SEED = Number(0, 2**32 - 1, whole=True)
C = Number(0, 10**6, above_low=True)
EPSILON = Number(0, 3)


@dataclass(frozen=True)
class View:
    """What changes the picture without changing the run."""

    step: int | None = None  # None: the end of the first attempt
    truth: bool = True
    angle: int = 30
    matrix: Shown = "population"
    colour: Colouring = "sources"
    source: int | None = None
    reorder: bool = False
    try_c: float | None = None
    try_eps: float | None = None
    row: int | None = None
    own: bool = False  # the run is of a visitor's own data, which no link carries
    finished: bool = False  # "Be the algorithm" was handed over to the solver
    margin: Margin = "chance"  # the h of OC(h)
    lesson: int = 1
    dial: int = 0
    sweep: str = next(iter(READY_MADE))
    design: Sweep | None = None  # that sweep, if the visitor has changed it


@dataclass(frozen=True)
class Link:
    scenario: Scenario = field(default_factory=Scenario)
    view: View = field(default_factory=View)

    def __getitem__(self, name: str) -> Any:
        return getattr(self.scenario if name in _SCENARIO_NAMES else self.view, name)

    def with_values(self, **values: Any) -> "Link":
        of_scenario = {name: values.pop(name) for name in _SCENARIO_NAMES & values.keys()}
        return Link(replace(self.scenario, **of_scenario), replace(self.view, **values))

    def changed(self, **values: Any) -> "Link":
        """Like `with_values`, but also forget what the change has made meaningless."""
        different = {name for name, value in values.items() if value != self[name]}
        stale: list[str] = []
        if different & {"r", "s", "theta", "n", "noise", "seed", "sources"}:
            stale += ["own"]  # these describe a simulation
        if different & {"r", "s", "theta", "seed", "own"} or (self.view.own and stale):
            stale += ["moves", "source"]
        if different & {*_SCENARIO_NAMES, "own"}:
            stale += ["step", "row", "try_c", "try_eps", "finished"]
        if "lesson" in different:
            stale += ["dial"]
        if "sweep" in different:
            stale += ["design"]
        if "step" in different:
            stale += ["row"]
        if "truth" in different:
            stale += ["source"]
        return self.with_values(**{name: Link()[name] for name in stale} | values)


_SCENARIO_NAMES = {item.name for item in fields(Scenario)}
# Written even at their defaults, so that a link outlives a change of the defaults.
_ALWAYS_WRITTEN = {"r", "s", "theta", "n", "noise", "seed", "method"}


def _table(link: Link) -> dict[str, Parameter]:
    """In the order of reading: a range may depend on the parameters before it."""
    r = int(R.high) if link.view.own else link.scenario.r
    return {
        "own": Switch(),
        "r": R,
        "s": S,
        "theta": THETA,
        "n": N,
        "noise": NOISE,
        "seed": SEED,
        "method": Choice(METHODS),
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
        "lesson": Number(1, len(lessons()), whole=True),
        "dial": Number(0, len(lessons()[link.view.lesson - 1].settings) - 1, whole=True),
        "sweep": Choice(tuple(READY_MADE)),
        "design": Design(),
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


def link_from(query: str) -> Link:
    """The link for a query that the project itself wrote."""
    link, notices = read_link(dict(parse_qsl(query)))
    if notices:
        raise ValueError(notices[0])
    return link


def within_sample_limit(link: Link) -> tuple[Link, str | None]:
    """Sources that are not Gaussian need real samples, and so a smaller n."""
    at = link.scenario
    most = most_samples(at.r, at.s)
    if at.sources == "gaussian" or not most < at.n < math.inf:
        return link, None
    return link.with_values(n=most), (
        f"**n** must be at most {most:,} with {at.sources} sources, which need real samples, not "
        f"{at.n:,}. Using n = {most}."
    )


def read_link(query: Mapping[str, str]) -> tuple[Link, list[str]]:
    """Return the link, and a Markdown notice for everything in it that could not be used."""
    link, notices = Link(), []
    if query.get("v", str(VERSION)) != str(VERSION):
        notices.append(
            f"The link has format v = {quoted(query['v'])}, and this sgica reads version "
            f"{VERSION}. Using {VERSION}: the picture may differ from the sender's."
        )
    names = _table(link).keys()
    for name in (name for name in names if name in query):
        link, notice = read_value(link, name, query[name])
        notices += [notice] if notice else []
    link, notice = within_sample_limit(link)
    notices += [notice] if notice else []
    if unknown := sorted(query.keys() - names - {"v", "embed", "embed_options"}):
        notices.append(f"Ignoring what the link calls {', '.join(map(quoted, unknown[:5]))}.")
    return link, notices


def read_value(link: Link, name: str, text: str) -> tuple[Link, str | None]:
    """Set one parameter from text. If the text will not do, say what is used instead."""
    parameter = _table(link)[name]
    try:
        return link.with_values(**{name: parameter.read(text.strip())}), None
    except Unusable as problem:
        value = link[name] if problem.nearest is None else problem.nearest
        used = "the default" if value in (None, ()) else f"{name} = {parameter.write(value)}"
        notice = f"**{name}** must be {problem}, not {quoted(text)}. Using {used}."
        return link.with_values(**{name: value}), notice


def quoted(text: str) -> str:
    """Someone's text as a Markdown code span, in which nothing is interpreted."""
    plain = "".join(ch if ch.isprintable() and ch != "`" else "?" for ch in text[:40])
    return f"`{plain}{'…' if len(text) > 40 else ''}`" if plain.strip() else "empty"
