import asyncio
from urllib.parse import parse_qsl, urlsplit

import pytest

from sgica.features.unmix.separation import separate
from sgica.features.unmix.sources import SourceSet
from sgica.features.unmix.stream import unmix_explanation
from sgica.runs.link import link_from
from sgica.ui.jobs import BACKGROUND, PAGES
from sgica.ui.scheduler import scheduler
from tests.features.unmix.files import blobs, saved, tone, wav
from tests.ui.driver import (
    address,
    checked,
    gesture,
    link_value,
    open_page,
    press,
    unmix_of,
    upload,
    verdict_of,
)

SMALL = {"r": 12, "s": 2, "theta": 0.5, "noise": 0.1, "seed": 554}


def labels(app):
    return [tile["label"] for tile in unmix_of(app)["columns"]["sources"]["tiles"]]


def experiments_of(app):
    async def gathered():
        query = dict(parse_qsl(urlsplit(verdict_of(app)["stream"]).query))
        return {
            name: value
            async for record in unmix_explanation(query)
            for name, value in record.items()
        }

    return asyncio.run(gathered())


def test_the_link_and_the_settings_decide_what_is_shown():
    app = open_page("unmix", **SMALL, medium="sounds", gaussian=0, shuffle=1, stage=9)
    assert [unmix_of(app)[name] for name in ("medium", "gaussian", "shuffle")] == ["sounds", 0, 1]
    assert "**stage** must be" in app.warning[0].value
    gesture(app, s=3, method="refined")
    assert labels(app) == ["Tune", "Siren", "Birdsong"]
    assert unmix_of(app)["columns"]["ours"]["title"] == "The refined method"
    assert "stage" not in address(app)


def test_a_failure_is_explained_on_the_signals_themselves():
    app = open_page("unmix", r=12, s=3, theta=0.5, noise=0.1, seed=0)
    assert verdict_of(app)["verdict"]["level"] == "failure"
    rows = experiments_of(app)["causes"]["rows"]
    assert not any("exact" in row["label"] or "n =" in row["label"] for row in rows)
    cures = [link_from(row["link"]).scenario for row in rows if row["link"]]
    assert cures
    assert all(separate(cure, SourceSet()).run.succeeded for cure in cures)


def test_an_upload_reaches_no_link_no_shared_cache_and_no_other_visitor():
    app = open_page("unmix", **SMALL)
    before, shared = address(app), set(scheduler.caches[PAGES].keys())
    upload(app, "<b>holiday.png", saved(blobs()))
    assert labels(app) == ["<b>holiday", "Lighthouse"]
    assert (address(app), set(scheduler.caches[PAGES].keys())) == (before, shared)
    assert "holiday" not in verdict_of(app)["stream"]
    assert len(experiments_of(app)["otherSeeds"]["seeds"]) == 20
    records = scheduler.caches[BACKGROUND]
    assert "holiday" not in repr(records.among(records.keys()))
    assert labels(open_page("unmix", **SMALL)) == ["Cat", "Lighthouse"]
    assert labels(press(app, "Forget my files")) == ["Cat", "Lighthouse"]


def test_a_sound_turns_the_page_to_sounds_and_a_damaged_file_names_its_cause():
    app = upload(open_page("unmix", **SMALL), "hum.wav", wav(tone()))
    assert (link_value(app, "medium"), labels(app)) == ("sounds", ["hum", "Siren"])
    both = [("hum.wav", wav(tone()), "audio/wav"), ("torn.wav", wav(tone())[:900], "audio/wav")]
    checked(app.file_uploader[0].set_value(both).run())
    assert "cut short" in app.error[0].value
    assert labels(app) == ["hum", "Siren"]


def test_four_pictures_are_all_mixed_and_only_those_in_use_are_listed_so():
    files = [(f"{name}.png", saved(blobs(seed)), "image/png") for seed, name in enumerate("abcd")]
    app = checked(open_page("unmix", **SMALL).file_uploader[0].set_value(files).run())
    assert (link_value(app, "s"), labels(app)) == ("4", [*"abcd"])
    assert labels(gesture(app, s=3)) == [*"abc"]
    listed = [caption.value for caption in app.caption]
    assert listed == ["In use, above: a, b and c.", "Not in use: d."]


def test_experiments_on_files_that_are_gone_say_so():
    with pytest.raises(ValueError, match="no longer holds your files"):
        unmix_explanation({"link": "r=12", "token": "gone"})
