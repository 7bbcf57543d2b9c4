"""What the reader returns."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from sgica.arrays import Matrix
from sgica.model.artefacts import Screening

Kind: TypeAlias = Literal["covariance", "correlation", "samples"]


@dataclass(frozen=True, eq=False)
class Dataset:
    """A covariance ready for `sgica.recover`. Its strings hold users' text: escape them."""

    covariance: Matrix  # (r, r), symmetric and finite
    n: int | None  # None if the sample size is not known
    labels: tuple[str, ...]  # the r variables, each name different
    kind: Kind
    description: str  # what the file was taken to be, as a sentence
    notes: tuple[str, ...]  # all that was skipped, filled in, left out or assumed
    available_columns: tuple[str, ...]  # the names that the option `columns` can choose from
    screening: Screening = field(default_factory=Screening)  # empty for a matrix

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notes that put the result in question, and belong above it."""
        return tuple(note for note in self.notes if note.startswith("Warning: "))

    @property
    def remarks(self) -> tuple[str, ...]:
        return tuple(note for note in self.notes if note not in self.warnings)
