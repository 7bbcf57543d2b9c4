"""Numbers, lists and the citation, as a reader wants to see them."""

import math
from collections.abc import Sequence

TITLE = "Sparse Gaussian ICA"
PAPER = "Nilin Abrahamsen and Philippe Rigollet, Sparse Gaussian ICA, arXiv:1804.00408 (2018)"
PAPER_URL = "https://arxiv.org/abs/1804.00408"

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """A few significant digits, a real minus sign, and powers of ten written as such.

    The browser's `written` follows this function, and a test holds the two together.

    >>> number(-0.6184, 2), number(1234.5), number(2.5e-10), number(1e6)
    ('−0.62', '1,234', '2.5·10⁻¹⁰', '10⁶')
    """
    if not math.isfinite(value):
        return "∞"
    if value != 0 and not 1e-3 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
        text = power if float(mantissa) == 1 else f"{float(mantissa):g}·{power}"
    elif abs(value) >= 10**digits - 0.5:
        text = f"{value:,.0f}"
    else:
        text = f"{value + 0.0:.{digits}g}"
    return text.replace("-", "−")


def percent(share: float) -> str:
    """A share that is small, or nearly whole, is never rounded to 0% or 100%."""
    if 0.995 <= share < 1:
        return "over 99%"
    return f"{number(100 * share, 2)}%"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listing(items: Sequence[object], most: int = 6) -> str:
    """
    >>> listing([3]), listing([1, 4, 7]), listing(range(9), most=2)
    ('3', '1, 4 and 7', '0, 1 and 7 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def variable_list(indices: Sequence[int], labels: Sequence[str] | None = None) -> str:
    """
    >>> variable_list([0, 2]), variable_list([0, 2], "abc")
    ('variables 0 and 2', '“a” and “c”')
    """
    if labels is not None:
        return listing([f"“{labels[i]}”" for i in indices])
    return f"{'variables' if indices[1:] else 'variable'} {listing(indices)}"


def portion(count: int, total: int, noun: str, plural: str | None = None) -> str:
    """The start of a sentence.

    >>> portion(3, 4, "point"), portion(1, 1, "point")
    ('3 of the 4 points', 'The one point')
    """
    if count == total == 1:
        return f"The one {noun}"
    return f"{count:,} of the {counted(total, noun, plural)}"
