from dataclasses import replace

import pytest

from sgica import Move
from sgica.events import SetChosen
from sgica.features.game.levels import LEVELS, dealt
from sgica.features.game.position import position
from sgica.features.game.text import ending
from sgica.runs.run import run_scenario


@pytest.mark.parametrize("name", LEVELS)
def test_every_deal_is_new_and_can_be_won_without_a_wasted_attempt(name):
    scenarios = [dealt(name, deal) for deal in range(10)]
    assert len({scenario.mixing for scenario in scenarios}) == 10
    assert dealt(name, 3) == scenarios[3]
    for scenario in scenarios:
        unaided = run_scenario(scenario, 60)
        accepted = [attempt for attempt in unaided.trace.attempts if attempt.accepted]
        moves = tuple(Move(each.pair, each.find(SetChosen).slope, True) for each in accepted)
        run = run_scenario(replace(scenario, moves=moves), 60)
        now = position(run, moves)
        assert (now.decision, len(moves), run.succeeded) == ("none", LEVELS[name].s, True)
        said = ending(run, now, unaided)
        assert said.startswith("You win!")
        assert ("fewer attempts" in said) == (unaided.result.attempts > len(moves))
        assert "fewer attempts" in said or name == "easy"
