"""What a student's own steps gave, beside what the paper's make of the same input."""

from sgica import events
from sgica.arrays import Labels
from sgica.runs.parting import differences
from sgica.runs.run import Run
from sgica.trace.record import Attempt
from sgica.wording import counted, listing, number


def parting_sentence(run: Run) -> str:
    yours = f"Your {listing(run.started.replaced)}"
    if run.parting is None:
        verb = "differs" if len(run.started.replaced) == 1 else "differ"
        return f"{yours} never {verb} from the paper's in the steps shown."
    attempt = run.trace.attempts[run.attempt_index(run.parting.step)].chosen.attempt
    return f"Your {run.parting.name} first differs from the paper's in attempt {attempt}."


def own_sentences(attempt: Attempt, replaced: tuple[str, ...], labels: Labels) -> dict[int, str]:
    """By step of the trace. They take the place of sentences that would be of the paper's."""
    found = {each.name: each for each in differences(attempt, replaced, labels)}
    said = {name: f"Your {name} {each.words}." for name, each in found.items()}
    sentences = {}
    if "choose_pair" in found:
        sentences[attempt.first_step] = f"Attempt {attempt.chosen.attempt}. {said['choose_pair']}"
    for step, event in enumerate(attempt.later, attempt.first_step + 1):
        match event:
            case events.SetChosen(L=L) if "choose_set" in replaced:
                same = (
                    f"Your choose_set gave the paper's L, of {counted(L.size, 'index', 'indices')}."
                )
                sentences[step] = said.get("choose_set", same)
            case events.ColumnEstimated(scale=t) if {"combine", "scale"} & {*replaced}:
                differing = [said[name] for name in ("combine", "scale") if name in said]
                same = f"{_usual_direction(replaced)} {_usual_scale(t, replaced)}"
                sentences[step] = " ".join(differing) or same
    if "accept" in found:
        outcome = "Accepted" if attempt.accepted else "Rejected"
        sentences[attempt.last_step] = f"{said['accept']} {outcome}."
    return sentences


def _usual_direction(replaced: tuple[str, ...]) -> str:
    return "Your combine gave the medians, ã." if "combine" in replaced else "The medians give ã."


def _usual_scale(t: float | None, replaced: tuple[str, ...]) -> str:
    if "scale" in replaced:
        given = "None" if t is None else f"t = {number(t)}"
        but = ", but for its sign" if t is not None and t < 0 else ""
        return f"Your scale gave {given}, as the paper's does{but}."
    if t is None:
        return "The scale √(entry / ã(i₂)) is not a positive number."
    return f"The column â is ã times the scale t = {number(t)}."
