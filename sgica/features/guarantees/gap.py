"""Which theorem has the gap, and whether the half test's proof closes it on this matrix."""

from sgica.features.guarantees.claim import Case
from sgica.theory.alignment import Alignment
from sgica.wording import counted, listing

WHICH_THEOREM = (
    "That depends on the pairs that h ranges over. The paper's appendix takes the clean ones, and "
    "then the gap is in Theorem 5. Definition 5, as printed, takes them all. Claim 5 then rules "
    "out every pair that shares two sources, and the gap moves to Theorem 4, whose proof covers "
    "only clean pairs. Theorem 1 needs both theorems, so its proof has the gap either way."
)
HALF_TEST = (
    "On an exact Σ, with any D, the half test accepts the true columns and no others, and so "
    "returns A up to order and sign. For that, A must be generic and its columns long enough: "
    "4m + 5 rows will always do. In floating point, a column 10⁻⁵ the size of another is lost. "
    "The proof is this project's own, and has not been peer reviewed. It is in docs/half-test.md, "
    "in sgica's source folder."
)
WHAT_SURVIVES = (
    "Theorem 1 says that some algorithm exists, so a failed run does not refute it: it refutes a "
    "step of its proof. Theorem 3 makes columns long enough for the half test once rθ ≥ 40, which "
    "proves Corollary 2 for an exact Σ, with any D. Nothing is proved for samples. There the proof "
    "applies Theorem 5, which is about an exact Σ. Theorem 7 covers one column, and nothing bounds "
    "the error that builds up over deflation."
)


def h_equals(alignment: Alignment, epsilon: float) -> str:
    """As "h = 3", or "h ≥ 3" if only some of the pairs were counted."""
    return f"h {'≥' if alignment.is_lower_bound else '='} {alignment.h[2 * epsilon]}"


def both_readings(case: Case) -> str:
    theory = case.theory
    room = int(theory.overlaps.room.min())
    needs = f"needs h under {room}" if room > 0 else "is not met with any h"
    return (
        f"Here {h_equals(theory.alignment, theory.epsilon)} over the clean pairs, and "
        f"{h_equals(theory.printed_alignment, theory.epsilon)} as printed. Claim 5 {needs}."
    )


def half_test_is_proved(case: Case) -> bool:
    """A random A is generic with probability 1. Of a drawn one, nothing here can tell."""
    return not _obstacles(case) and case.scenario.mixing is None


def half_test_here(case: Case) -> str:
    if obstacles := _obstacles(case):
        return f"The half test's proof does not apply here: {', and '.join(obstacles)}."
    if half_test_is_proved(case):
        return "The half test's proof applies here: Σ is exact, and every column is long enough."
    return (
        "The half test's proof applies here if A is generic. Numbers chosen by hand may not be: "
        "two slopes can be equal by coincidence."
    )


def _obstacles(case: Case) -> list[str]:
    obstacles = []
    if not case.run.exact:
        obstacles.append("the input is a sample")
    elif not case.is_population_procedure:
        obstacles.append("c or ε was set by hand")
    if correlated := case.scenario.correlations.names:
        obstacles.append(f"it does not allow for {listing(correlated)}")
    if case.scenario.entries == "sign" and case.scenario.mixing is None:
        obstacles.append("an A of ±1 is not generic")
    if short := int((~case.theory.long_enough).sum()):
        columns = counted(case.theory.s, "column")
        obstacles.append(f"{short:,} of {columns} {'is' if short == 1 else 'are'} too short")
    return obstacles
