"""A sweep in a link: what varies, what is fixed, the seeds and the methods, with "|" between."""

from sgica.features.sweeps.notation import Spelling, spell
from sgica.features.sweeps.sweep import Sweep
from sgica.runs.parameters import Text, Unusable

LONGEST = 600  # characters


def read_design(text: str) -> Sweep:
    vary, fixed, seeds, methods = text[:LONGEST].split("|")
    return Spelling(vary.split(";"), fixed.split(";"), int(seeds), methods.split(";")).sweep()


def write_design(sweep: Sweep) -> str:
    it = spell(sweep)
    return "|".join(";".join(part) for part in (it.vary, it.fixed, [str(it.seeds)], it.methods))


class Design(Text):
    def read(self, text: str) -> str:
        try:
            return write_design(read_design(text))
        except ValueError:
            raise Unusable("a sweep, such as s=2,4|r=60|3|paper") from None
