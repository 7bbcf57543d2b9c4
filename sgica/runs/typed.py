"""Numbers as people type them, in the form that a link or a command takes."""

import re

from sgica.runs.parameters import Unusable

_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_POWER_OF_TEN = re.compile(r"(?:(?P<factor>.+?) ?[·×x*] ?)?10(?:\^|\*\*)\(?(?P<power>[-+]?\d+)\)?")
_WITH_SUFFIX = re.compile(r"(?P<factor>.*\d) ?(?P<suffix>[%kKM])")
_SUFFIX_POWERS = {"%": -2, "k": 3, "K": 3, "M": 6}
_IN_THOUSANDS = re.compile(
    r"(?P<whole>-?[1-9]\d{0,2}(?P<mark>[ ,.'’])\d{3}(?P<more>(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<fraction>\d+))?"
)


def plain_number(text: str, *, whole: bool) -> str:
    """Text that is no number comes back as it is, for the parameter's own check to refuse.

    >>> [plain_number(text, whole=True) for text in ("10⁵", "10^5", "10 000", "10.000", "1,000")]
    ['1e5', '1e5', '10000', '10000', '1000']
    >>> [plain_number(text, whole=False) for text in ("0,15", "2.5·10⁻³", "15%", "1.500")]
    ['0.15', '2.5e-3', '15e-2', '1.500']
    """
    tidy = " ".join(text.split()).replace("−", "-").replace("∞", "inf")
    tidy = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), tidy)
    if parts := _POWER_OF_TEN.fullmatch(tidy):
        plain = f"{_decimal(parts['factor'] or '1', whole=False)}e{parts['power']}"
    elif parts := _WITH_SUFFIX.fullmatch(tidy):
        plain = f"{_decimal(parts['factor'], whole=False)}e{_SUFFIX_POWERS[parts['suffix']]}"
    else:
        plain = _decimal(tidy, whole=whole)
    return plain if _is_number(plain) else text.strip()


def plain_numbers(text: str, *, whole: bool) -> list[str]:
    """A list, in which a comma can separate items, thousands or decimals.

    >>> plain_numbers("1,000, 10,000", whole=True), plain_numbers("5,10,200", whole=True)
    (['1000', '10000'], ['5', '10', '200'])
    >>> plain_numbers("0,1; 0,2", whole=False), plain_numbers("1 000 10 000", whole=True)
    (['0.1', '0.2'], ['1000', '10000'])
    """
    # No item begins with a 0 and goes on with digits, so such a group belongs to the one before.
    text = re.sub(r"(?<=\d)[\s,](?=0\d\d(?!\d))", "'", text.strip()) if whole else text.strip()
    for separator in (r";", r",\s+", r"\s+"):
        pieces = [piece for piece in re.split(separator, text) if piece.strip()]
        items = [plain_number(_one_mark(piece), whole=whole) for piece in pieces]
        if len(items) > 1 and all(_is_number(item, whole=whole) for item in items):
            return items
    return [plain_number(piece, whole=whole) for piece in re.split(r"[,;\s]+", text) if piece]


def _one_mark(piece: str) -> str:
    """In "1,500'000", the comma marks thousands too."""
    return re.sub(r"[\s,]", "'", piece.strip()) if "'" in piece else piece


def _decimal(text: str, *, whole: bool) -> str:
    parts = _IN_THOUSANDS.fullmatch(text)
    if parts is None:
        return text.replace(",", ".")
    digits = parts["whole"].replace(parts["mark"], "")
    if parts["fraction"]:
        return f"{digits}.{parts['fraction']}"
    if whole or parts["more"] or parts["mark"] not in ",.":
        return digits
    if parts["mark"] == ",":
        raise Unusable(f"written as {float(text.replace(',', '.')):g} or as {digits}")
    return text


def _is_number(text: str, *, whole: bool = False) -> bool:
    try:
        value = float(text.replace("exact", "inf"))
    except ValueError:
        return False
    return not whole or value.is_integer() or value == float("inf")
