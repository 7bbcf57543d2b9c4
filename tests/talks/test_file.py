"""A talk's file, and the page that `sgica export --talk` makes of it."""

import json
import re

import pytest

from sgica.cli import main
from sgica.drawing.bundle import asset
from sgica.runs.link import Link, link_from
from sgica.runs.scenario import OPENING
from sgica.talks import file, page
from sgica.talks.file import Scene, Talk, place_of, read_talk
from sgica.talks.staging import Allowance, Stager

HEAD = 'format = "sgica-talk"\nversion = 1\ntitle = "Week 7"\n'
CONES = "cones?r=80&s=6&seed=3&step=4"
SMALL = "r=20&s=2&theta=0.3&n=1000&seed=1"


def talk_file(*links, text="Look."):
    return HEAD + "".join(f"[[scene]]\nlink = '{link}'\ntext = '{text}'\n" for link in links)


def record_in(html):
    return json.loads(re.search(r'id="talk-record">(.*?)</script>', html)[1])


def test_a_file_of_version_1_keeps_opening():
    text = f'{HEAD}\n[[scene]]\nlink = "{CONES}"\ntext = "Most points share one slope."\n'
    assert read_talk(text) == Talk("Week 7", (Scene(CONES, "Most points share one slope."),))


@pytest.mark.parametrize(
    ("address", "page", "link"),
    [
        ("http://localhost:8501/l_sets?r=80", "l_sets", link_from("r=80")),
        ("https://example.org/app/?r=80", "home", link_from("r=80")),
        ("http://localhost:8501", "home", Link(OPENING)),
        ("r=80", "home", link_from("r=80")),
        ("unmix", "unmix", Link(OPENING)),
    ],
)
def test_a_link_may_be_a_whole_address(address, page, link):
    assert place_of(address) == (page, link)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title = ", "not valid TOML"),
        ('title = "x"', "not a talk"),
        ('format = "sgica-talk"', "version = 1"),
        (talk_file(CONES).replace("version = 1", "version = 2"), "newer sgica"),
        (HEAD, "no scene"),
        (HEAD + "scene = [1]", "scene 1: it must be a table"),
        (talk_file(CONES, ""), "scene 2: it has no link"),
        (talk_file(CONES, "cones?r=banana"), "scene 2: r must be"),
        (talk_file(CONES, CONES, "experiments?r=9"), "scene 3: its page must be"),
        (talk_file("cones?own=1"), "scene 1: .* own data"),
        (talk_file("lessons?tour=banana"), "scene 1: the tour has no step 'banana'"),
        (talk_file("lessons?lesson=2&dial=4"), "scene 1: dial must be at most 3"),
        (talk_file("lessons?talk=demo"), "scene 1: .* whole talk"),
        (talk_file(CONES) + "txt = 'x'", "scene 1: it has no use for 'txt'"),
        (talk_file(CONES).replace("'Look.'", "3"), "scene 1: its text must be text"),
        (talk_file(CONES, text="x" * 601), "scene 1: its text has 601 characters"),
        (talk_file(*[CONES] * 61), "61 scenes"),
        (talk_file(CONES) + "#" * 10**6, "1 MB"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_used_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        read_talk(text)


def test_the_browser_keeps_to_the_same_limits():
    written = re.search(r"TALK_LIMITS = \{(.*)\}", asset("drawing/web/my_talk.js"))[1]
    limits = [file.MOST_SCENES, file.MOST_LETTERS, file.LONGEST_TITLE, file.MOST_BYTES]
    assert [float(number) for number in re.findall(r": (\w+)", written)] == limits


def test_the_command_writes_one_page_in_which_words_stay_text(tmp_path):
    words = "</script><b>{r}</b> & <!-- é"
    links = [f"cones?{SMALL}", f"l_sets?{SMALL}&part=1", f"home?{SMALL}"]
    (tmp_path / "talk.toml").write_text(talk_file(*links, text=words), encoding="utf-8-sig")
    main(["export", str(tmp_path / "talk.html"), "--talk", str(tmp_path / "talk.toml")])
    html = (tmp_path / "talk.html").read_text(encoding="utf-8")
    record = record_in(html)
    assert [scene["text"] for scene in record["talk"]["scenes"]] == [words] * 3
    assert words not in html
    assert sorted(each["widget"] for each in record["exhibits"].values()) == ["bench", "stage"]


@pytest.mark.parametrize(
    ("out", "link", "message"),
    [
        ("talk.html", f"cones?{SMALL}&step=99999", r"talk\.toml: scene 2: step must be at most"),
        ("talk.html", "cones?s=0", r"talk\.toml: scene 2: s must be"),
        ("talk.gif", CONES, r"must end in \.html"),
    ],
)
def test_a_failed_export_says_why_and_leaves_the_older_page(tmp_path, capsys, out, link, message):
    (tmp_path / "talk.toml").write_text(talk_file(f"cones?{SMALL}", link))
    (tmp_path / out).write_text("older")
    with pytest.raises(SystemExit):
        main(["export", str(tmp_path / out), "--talk", str(tmp_path / "talk.toml")])
    assert re.search(message, capsys.readouterr().err)
    assert (tmp_path / out).read_text() == "older"


def test_a_talk_past_the_limit_of_size_names_the_scene(monkeypatch):
    monkeypatch.setattr(page, "MOST", Allowance(60, 1000))
    with pytest.raises(ValueError, match="scene 1: with it the talk passes"):
        page.talk_record(read_talk(talk_file(f"cones?{SMALL}")))


def test_a_smaller_allowance_keeps_the_nearest_stops_of_the_slider():
    def stops(size):
        data = Stager().stage(place_of(f"cones?{SMALL}"), Allowance(60, size)).exhibit["data"]
        values = [stop["value"] for slider in data["sliders"] for stop in slider["stops"]]
        assert {frame["setting"]["n"] for frame in data["frames"]} == {*values, "1000"}
        return values

    every, some = stops(10**7), stops(60_000)
    assert stops(0) == []
    assert "1000" in some
    assert 1 < len(some) < len(every)
    assert ",".join(some) in ",".join(every)


def test_a_scene_keeps_the_slider_that_was_moved_to_reach_it():
    place = place_of(f"l_sets?{SMALL}&draw=nested&anchor=theta:0.1")
    data = Stager().stage(place, Allowance(60, 150_000)).exhibit["data"]
    (slider,) = data["sliders"]
    offered = {stop["value"] for stop in slider["stops"]}
    assert slider["name"] == "theta"
    assert len(offered) > 1
    assert offered <= {str(frame["setting"]["theta"]) for frame in data["frames"]}


def test_a_scene_with_the_truth_hidden_holds_no_truth():
    data = Stager().stage(place_of(f"home?{SMALL}&truth=0"), Allowance(0, 0)).exhibit["data"]
    assert "truth" not in data["setup"]["frame"]["pictures"]
    shown = Stager().stage(place_of(f"home?{SMALL}"), Allowance(0, 0)).exhibit["data"]
    assert "truth" in shown["setup"]["frame"]["pictures"]
