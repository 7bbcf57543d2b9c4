"""One position of the game, as plain data for the browser. web/mount.js describes each field."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from sgica.features.game import text
from sgica.features.game.levels import LEVELS, Level
from sgica.features.game.position import Position, position, undo
from sgica.runs.link import Link, StageView, write_link
from sgica.runs.run import Run
from sgica.solvers.options import Move

VIEWS: dict[str, StageView] = {
    "pair": "covariance",
    "cone": "cones",
    "verdict": "deflation",
    "none": "deflation",
}


class Game(NamedTuple):
    link: Link
    run: Run  # with the player's moves
    unaided: Run

    @property
    def parameter(self) -> str:
        """Moves on a dealt matrix must stay out of the visitor's own problem."""
        return "moves" if self.link.view.level == "own" else "plays"

    @property
    def moves(self) -> tuple[Move, ...]:
        moves: tuple[Move, ...] = self.link[self.parameter]
        return moves

    @property
    def now(self) -> Position:
        if self.link.view.finished:
            return Position("none", len(self.run.trace) - 1, None)
        return position(self.run, self.moves)


def game_record(game: Game) -> dict[str, Any]:
    link, run, unaided = game
    now = game.now
    over = now.decision == "none"
    return {
        "embed": "game",
        "link": urlencode(write_link(link)),
        "parameter": game.parameter,
        "view": VIEWS[now.decision],
        "rules": {"limit": now.step, "decision": None if over else now.decision, "fixed": over},
        "question": text.ending(run, now, unaided) if over else text.question(run, now),
        "told": text.state_of_play(run, now),
        "bin": text.bin_name(run),
        "hint": None if over else text.hint(run, now)._asdict(),
        "standings": [each._asdict() for each in text.standings(run, now, unaided)],
        "undo": _undoing(game),
        "levels": {name: _description(level) for name, level in LEVELS.items()},
    }


def _undoing(game: Game) -> dict[str, str | None] | None:
    if game.link.view.finished:
        return {"finished": None}
    if not game.moves:
        return None
    earlier = game.link.with_values(**{game.parameter: undo(game.moves)})
    return {game.parameter: earlier.text(game.parameter) or None}


def _description(level: Level) -> str:
    return f"{level.r} sensors, {level.s} sources{', noisy samples' if level.noise else ''}"
