"""From a scene's link to what the player needs: the exhibit, and the scene that shows it."""

import json
from typing import NamedTuple

from sgica.features.lessons.record import SHARED, lesson_record
from sgica.features.lessons.tour import tour_record
from sgica.features.player.record import exhibit, scene_link, stage_exhibit
from sgica.features.player.scene_file import Record
from sgica.features.stage.holding import stage_link
from sgica.features.stage.prefetch import prefetch_all
from sgica.features.stage.slider_links import replaces_a
from sgica.features.stage.standalone import run_record
from sgica.features.unmix.record import unmixed
from sgica.features.unmix.sources import SourceSet
from sgica.features.workbench.record import plan_for
from sgica.features.workbench.site import static_bench
from sgica.runs.link import CURSOR, Link, View, link_from, scenario_query
from sgica.runs.run import TIME_BUDGET, Run, run_scenario
from sgica.talks.file import Place


class Allowance(NamedTuple):
    """What one scene may spend on the positions of its sliders, the nearest first."""

    seconds: float  # of processor time
    size: float  # of the whole exhibit, in bytes

    def times(self, factor: float) -> "Allowance":
        return Allowance(factor * self.seconds, factor * self.size)


AMPLE = Allowance(2.0, 10**6)


class Staged(NamedTuple):
    scene: Record  # without a name. Scenes that `shows` the same key can share one exhibit
    exhibit: Record


class Stager:
    """It makes an exhibit once for all the scenes that can be known to share it."""

    def __init__(self) -> None:
        self._made: dict[str, Record] = {}

    def stage(self, place: Place, allowance: Allowance = AMPLE) -> Staged:
        match place.page:
            case "home":
                return self._home(place.link, allowance)
            case "unmix":
                return self._unmix(place.link)
            case "lessons":
                return self._lessons(place.link)
        return _view(place, allowance)

    def _home(self, link: Link, allowance: Allowance) -> Staged:
        own = Link(link.scenario, View(truth=link.view.truth))
        if (key := scene_link("home", own)) not in self._made:
            prefetched = prefetch_all(plan_for(own, curves=False), allowance.seconds)
            run = _run_of(own)
            room = allowance.size - size_of(static_bench(run, own, []))
            self._made[key] = exhibit("bench", static_bench(run, own, _fitting(prefetched, room)))
        shown = own.with_values(colour=link.view.colour, reorder=link.view.reorder)
        return Staged({"shows": key, "link": scene_link("home", shown)}, self._made[key])

    def _unmix(self, link: Link) -> Staged:
        switches = {name: link[name] for name in ("medium", "gaussian", "shuffle")}
        own = Link(link.scenario, View(**switches))
        if (key := scene_link("unmix", own)) not in self._made:
            sources = SourceSet(link.view.medium, link.view.gaussian)
            result = unmixed(link.scenario, sources, shuffle=link.view.shuffle)
            self._made[key] = exhibit("unmix", result._asdict())
        _check_at_most(link, "stage", len(self._made[key]["data"]["views"][0]["steps"]) - 1)
        shown = own.with_values(stage=link.view.stage)
        return Staged({"shows": key, "link": scene_link("unmix", shown)}, self._made[key])

    def _lessons(self, link: Link) -> Staged:
        view = link.view
        if view.lesson is None:
            scenes = tour_record()["scenes"]
            scene = next((each for each in scenes if each["name"] == view.tour), scenes[0])
            kept = {key: scene[key] for key in scene.keys() - {"name", "chapter"}}
            return Staged(kept, tour_record()["exhibits"][scene["shows"]])
        if (key := f"lesson {view.lesson}") not in self._made:
            self._made[key] = lesson_record(view.lesson)
        scene = _scene_of_lesson(self._made[key]["scenes"], link)
        # As in player/web/position.js, a stage that was touched has written its whole cursor.
        touched = {name: link[name] for name in SHARED if view.view or link[name] != Link()[name]}
        shown = link_from(scene["link"]).with_values(**touched)
        kept = {name: scene[name] for name in scene.keys() & {"text", "picture"}}
        kept["shows"] = f"{key} {scene['shows']} {scenario_query(shown.scenario)}"
        kept["link"] = scene_link(shown["view"], shown)
        return Staged(kept, _with_one_run(self._made[key]["exhibits"][scene["shows"]], shown))


def _with_one_run(whole: Record, link: Link) -> Record:
    """A talk offers none of a lesson's other settings, so it leaves their runs out."""
    frames = whole["data"]["frames"]
    own = [frame for frame in frames if link_from(frame["link"]).scenario == link.scenario]
    return whole | {"data": whole["data"] | {"frames": own}}


def _scene_of_lesson(scenes: list[Record], link: Link) -> Record:
    """A link that names no scene means the lesson's picture at its setting."""
    offering = next(scene for scene in scenes if "settings" in scene)
    scene = scenes[link.view.scene - 1] if link.view.scene else offering
    return scene | scene["settings"][link.view.dial] if scene is offering else scene


def _view(place: Place, allowance: Allowance) -> Staged:
    cursor = {name: place.link[name] for name in (*CURSOR, "anchor", "pin")}
    link = stage_link(place.link).with_values(**cursor | {"view": place.page})
    run = _run_of(link)
    if not link.view.hold:  # With pairs held, the step is one of another run.
        _check_at_most(link, "step", len(run.trace) - 1)
    record = run_record(run, link, link["view"], "", [_slider_of(link)], allowance.seconds)
    tried = {name: link[name] for name in ("anchor", "pin", "try_c", "try_eps")}
    key = f"{scene_link('stage', stage_link(link).with_values(**tried))} {record['hold']}"
    scene = {"shows": key, "link": scene_link(place.page, link)}
    return Staged(scene, stage_exhibit(_with_fewer_stops(record, allowance.size)))


def _slider_of(link: Link) -> str:
    """A scene keeps the slider that was moved to reach it, and otherwise that of n."""
    moved = [name for name, _ in link.view.anchor or () if name in ("r", "s", "theta")]
    return moved[0] if moved and not replaces_a(link.scenario) else "n"


def _with_fewer_stops(record: Record, size: float) -> Record:
    """The frames along the slider come last, with the nearest first."""
    if not record["sliders"]:
        return record
    (slider,), frames = record["sliders"], record["frames"]
    first_along = len(frames) - len(slider["stops"]) + 1
    along = _fitting(frames[first_along:], size - size_of(frames[:first_along]))
    values = {link_from(frame["link"]).text(slider["name"]) for frame in (frames[0], *along)}
    stops = [stop for stop in slider["stops"] if stop["value"] in values]
    sliders = [slider | {"stops": stops}] if along else []
    return record | {"frames": frames[:first_along] + along, "sliders": sliders}


def _fitting(records: list[Record], room: float) -> list[Record]:
    for count, record in enumerate(records):
        room -= size_of(record)
        if room < 0:
            return records[:count]
    return records


def size_of(record: object) -> int:
    return len(json.dumps(record, separators=(",", ":")))


def _run_of(link: Link) -> Run:
    run = run_scenario(link.scenario, TIME_BUDGET)
    return run if link.view.truth else run.without_truth


def _check_at_most(link: Link, name: str, most: int) -> None:
    if (link[name] or 0) > most:
        raise ValueError(f"{name} must be at most {most} in this run, not {link[name]}")
