"""A lesson as the player is given it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from sgica.features.lessons.catalogue import Lesson, lessons
from sgica.features.lessons.facts import LessonFacts
from sgica.features.player.record import (
    drawn_exhibit,
    player_record,
    scene_link,
    stage_exhibit,
)
from sgica.features.player.scene_file import Record
from sgica.features.stage.holding import Held, with_recording
from sgica.features.stage.standalone import own_frame, stage_record
from sgica.runs.link import CURSOR, Link
from sgica.runs.run import run_scenario

SECONDS = 60  # of processor time, for one setting's run
QUARTER_TURN = 90
# What a student does to a lesson's picture is kept in the page's own link.
SHARED = (*CURSOR, "turn")


def lesson_record(number: int) -> Record:
    """Without its ways out, which depend on the host."""
    lesson = lessons()[number - 1]
    all_facts = lesson.all_facts(cache(partial(run_scenario, time_limit=SECONDS)))
    runs = {facts.scenario: facts.run for facts in all_facts}
    frames = [own_frame(Held(run, None), Link(scenario)) for scenario, run in runs.items()]
    exhibits = {"stage": stage_exhibit(stage_record(frames, "deflation", ""))}
    if any("picture" in scene for scene in lesson.scene):
        exhibits["turning"] = _turning_exhibit(all_facts[0])
    return player_record(
        f"{number}. {lesson.title}",
        scenes_of(lesson, all_facts),
        exhibits,
        parameter="scene",
        shared=SHARED,
        glossary=lesson.glossary(),
    )


def scenes_of(lesson: Lesson, all_facts: Sequence[LessonFacts]) -> list[Record]:
    def at_setting(written: Record, setting: int) -> Record:
        now = all_facts[setting]
        link = lesson.link_at(setting, written.get("adds", ""), len(now.run.trace) - 1)
        text = written["text"].format(now=now, settings=all_facts)
        return {"link": scene_link(lesson.view, link), "text": text}

    scenes, setting = list[Record](), 0
    for before, written in zip([{}, *lesson.scene], lesson.scene, strict=False):
        setting = written.get("setting", setting)
        scene: Record = {key: written[key] for key in ("chapter", "picture") if key in written}
        scene |= at_setting(written, setting)
        scene["shows"] = "turning" if "picture" in written else "stage"
        if "choices" in written:
            scene["text"] = f"<b>Predict.</b> {scene['text']}"
            scene["choices"] = dict(enumerate(written["choices"]))
        if "choices" in before:
            scene["replies"] = {before["right"]: f"<good>Yes.</good> {scene['text']}"}
            scene["text"] = f"<b>{before['choices'][before['right']]}.</b> {scene['text']}"
        if written.get("offers_settings"):
            labels = enumerate(lesson.settings)
            scene["settings"] = [{"label": label} | at_setting(written, k) for k, label in labels]
            scene["setting_name"] = lesson.dial
        else:
            scene["dial"] = setting
        scenes.append(scene)
    return scenes


def _turning_exhibit(facts: LessonFacts) -> Record:
    """What web/rotation_picture.js draws from, and the slider that turns it."""
    angles = range(QUARTER_TURN + 1)
    turned = [replace(facts, view=replace(facts.view, angle=angle)) for angle in angles]
    readouts = [
        f"At {now.view.angle}°, AQ is {now.rotated_nonzero} nonzero. "
        f"Its covariance differs from Σ by {now.rotation_change}."
        for now in turned
    ]
    stops = [{"value": str(angle), "label": f"{angle}°"} for angle in angles]
    return drawn_exhibit(
        "tour",
        [with_recording(Held(facts.run, None), Link(facts.scenario))],
        rotation={"noise": facts.run.noise_variance().tolist(), "readouts": readouts},
        turner={"name": "turn", "symbol": "Q", "meaning": "turns by", "stops": stops},
    )
