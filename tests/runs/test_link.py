import base64
import math
import zlib
from dataclasses import fields

import numpy as np
import pytest

from sgica import Move, simulate
from sgica.runs.drawn_matrix import Drawn, drawing
from sgica.runs.link import (
    Link,
    View,
    link_from,
    read_link,
    read_values,
    scenario_query,
    write_link,
)
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

MOVES = (Move((69, 0)), Move((1, 2), -0.5), Move((3, 4), accept=False))


def test_every_field_survives_a_round_trip():
    problem = Scenario(70, 9, 0.1 + 0.2, math.inf, 0.0, 7, sources="sign", draw="nested")
    broken = {"entries": "positive", "source_correlation": 0.05, "noise_correlation": 0.2}
    solver = {"c": 1e-7, "epsilon": 0.0, "moves": MOVES, "order": 0, "test": "half", "n_sources": 4}
    cursor = {"step": 12, "truth": False, "own": True, "finished": True, "lesson": 2, "dial": 3}
    cursor |= {"tour": "median", "talk": "demo", "scene": 2}
    cursor["proof"] = "six"
    pictures = {"angle": 45, "matrix": "sample", "colour": "pattern", "source": 3, "reorder": 0}
    probes = {"try_c": 0.5, "try_eps": 0.1, "row": 4, "margin": "none", "claim": "test"}
    games = {"sweep": "phase", "design": "s=2,4|r=60|3|paper", "challenge": "fill", "turn": 64}
    signals = {"medium": "sounds", "gaussian": False, "shuffle": True, "stage": 2}
    switches = dict.fromkeys(["apart", "zoom", "all_attempts", "numbers", "code"], True)
    switches["panel"] = "plane"
    stage = {"view": "cones", "part": 0, "cone": -0.25, "stretch": 1.5, "hold": MOVES[:1]}
    seconds = {"anchor": (("theta", "0.2"),), "pin": (("n", "1000"), ("moves", "1,2;3,4"))}
    pages = {"data": "file", "guess": 0, "measure": "error", "axes": "s,n"}
    pages |= {"example": "many", "estimate": "fastica"}
    games |= {"level": "hard", "deal": 5, "plays": MOVES}
    view = cursor | pictures | probes | games | signals | switches | stage | seconds | pages
    link = Link(problem).with_values(**broken, **solver, **view)
    query = write_link(link)
    names = {item.name for item in fields(Scenario) + fields(View)}
    assert query.keys() == names - {"mixing"} | {"v"}
    assert read_link(query) == (link, [])


@pytest.mark.parametrize(
    "mailed",
    [
        "r=80&amp;n=1000000&amp;seed=3",
        "r=80&amp;amp;n=1000000&amp;amp;seed=3",
        "r=80&n=1000000&seed=3).",
        "r=80&n=1000000&seed=3&v=1>,",
        "r=80&n=1e+06&seed=3",
        "utm_source=list&r=80&n=1e6&seed=3&fbclid=Iw_x&mc_eid=1",
        "r=80&n=1e6&seed=3?utm_medium=mail",
    ],
)
def test_a_link_survives_the_mail(mailed):
    assert link_from(f"http://host/cones?{mailed}") == Link(Scenario(r=80, n=10**6, seed=3))


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("theta", "0,15", 0.15),
        ("theta", "15 %", 0.15),
        ("noise", "1.500", 1.5),
        ("c", "2,5·10⁻³", 0.0025),
        *(("n", text, 10**5) for text in ("10⁵", "10^5", "1e+05", "100k", "100\u202f000")),
        *(("n", text, 10_000) for text in ("10 000", "10.000", "10,000", "10'000")),
        ("n", "1.000.000", 10**6),
        ("n", "∞", math.inf),
    ],
)
def test_a_field_reads_numbers_as_people_type_them(name, typed, meant):
    assert read_values(Link(), {name: typed}, typed=True) == ({name: meant}, [])


def test_a_number_that_can_be_read_in_two_ways_is_a_question():
    values, [notice] = read_values(Link(), {"noise": "1,500"}, typed=True)
    assert values == {"noise": Link()["noise"]}
    assert "as 1.5 or as 1500" in notice.sentence()


def test_a_version_1_link_spells_out_the_scenario():
    assert write_link(Link()) == {
        "r": "60",
        "s": "5",
        "theta": "0.25",
        "n": "100000",
        "noise": "0.5",
        "seed": "232",
        "method": "paper",
        "v": "1",
    }


@pytest.mark.parametrize(
    ("name", "text", "used"),
    [
        ("r", "2001", 2000),
        ("r", "-3", 2),
        ("r", "inf", 2000),
        ("r", "", 60),
        ("s", "4001", 4000),
        ("s", "7.2", 7),
        ("theta", "0", 0.25),
        ("theta", "nan", 0.25),
        ("theta", "2", 1),
        ("n", "1", 2),
        ("n", "1e13", 10**12),
        ("n", "1e999", 10**12),
        ("n", "-inf", 2),
        ("noise", "-1", 0),
        ("seed", "9" * 5000, 2**32 - 1),
        ("method", "ica", "paper"),
        ("c", "0", None),
        ("moves", "3,3", ()),
        ("moves", "0,60", ()),
        ("truth", "maybe", True),
    ],
)
def test_an_unusable_value_is_named_and_replaced(name, text, used):
    link, [notice] = read_link({name: text})
    assert link[name] == used
    assert notice.sentence().startswith(f"{name} must be")
    assert ("Using the default" if used in (None, ()) else f"Using {name} = ") in notice.remedy


def test_changing_the_problem_leaves_ones_own_data_and_its_pairs():
    own = Link(Scenario(moves=(Move((0, 1999)),)), View(own=True))
    assert own.changed(method="refined").view.own
    assert own.changed(n=50) == Link(Scenario(n=50))


def test_the_order_of_pairs_is_the_seed_until_a_link_names_another():
    def pairs(query):
        return [
            attempt.pair for attempt in run_scenario(link_from(query).scenario, 60).trace.attempts
        ]

    assert pairs("seed=3") == pairs("seed=3&order=3") != pairs("seed=3&order=0")
    assert link_from("seed=3&order=0").changed(seed=4)["order"] is None


def test_only_a_link_that_says_so_is_nested():
    for query, nested in (("seed=3", False), ("seed=3&draw=nested", True)):
        planted = simulate(60, 5, 0.25, 100_000, 0.5, 3, nested)
        assert np.array_equal(link_from(query).scenario.problem().covariance, planted.covariance)


def test_a_drawn_matrix_travels_whole_and_decides_the_size():
    rng = np.random.default_rng(0)
    for shape in ((2, 1), (7, 3), (60, 20)):
        A = rng.uniform(-30, 30, shape).round(3) * (rng.random(shape) < 0.9)
        link = link_from(scenario_query(Scenario(mixing=drawing(A))))
        assert np.array_equal(link.scenario.problem().mixing, A)
        assert (link["r"], link["s"]) == shape
    assert link.changed(seed=9, n=50)["mixing"] == link["mixing"]
    assert link.changed(r=30).scenario == Scenario(30, 20, link["theta"])


def test_a_stored_drawing_reads_as_it_did():
    assert link_from("mixing=3x2.eNp7wWzzjQEIGBl2cAMAF4oC4g")["mixing"] == (
        (1.0, 0.0),
        (-2.5, 0.001),
        (0.0, 3.0),
    )


def test_a_damaged_or_oversized_drawing_gets_a_notice():
    A = drawing(np.arange(12).reshape(4, 3))
    whole = Drawn().write(A)
    cut_short = [whole[:end] for end in range(len(whole))]
    edited = [f"{whole[:index]}~{whole[index + 1 :]}" for index in range(len(whole))]
    bomb = base64.urlsafe_b64encode(zlib.compress(bytes(10**7))).decode().rstrip("=")
    for text in [*cut_short, *edited, whole + "AA", "5" + whole[1:], f"60x20.{bomb}"]:
        link, [notice] = read_link({"mixing": text})
        assert (link["mixing"], notice.remedy) == (None, "Using a random A.")
        assert "cut short or edited" in notice.sentence()
    assert "to 60 × 20" in read_link({"mixing": "61" + whole[1:]})[1][0].sentence()


@pytest.mark.parametrize("text", ["banana", "r", "80 6"])
def test_words_that_name_no_run_do_not_open_the_default_one(text):
    with pytest.raises(ValueError, match="must name a run"):
        link_from(text)
