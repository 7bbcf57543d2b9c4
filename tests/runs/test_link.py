import math
from dataclasses import fields

import pytest

from sgica import Move
from sgica.runs.link import Link, View, read_link, write_link
from sgica.runs.scenario import Scenario

MOVES = (Move((69, 0)), Move((1, 2), -0.5), Move((3, 4), accept=False))


def test_every_field_survives_a_round_trip():
    link = Link(
        Scenario(70, 9, 0.1 + 0.2, math.inf, 0.0, 7, "paper", 1e-7, 0.0, "sign", MOVES),
        View(
            12,
            False,
            45,
            "sample",
            "values",
            3,
            True,
            0.5,
            0.1,
            4,
            True,
            True,
            "none",
            2,
            3,
            "phase",
            "s=2,4|r=60|3|paper",
        ),
    )
    query = write_link(link)
    assert query.keys() == {item.name for item in fields(Scenario) + fields(View)} | {"v"}
    assert read_link(query) == (link, [])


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
