"""Results as a person reads them."""

import math
import re

DIGITS = 4
UNKNOWN = "-"

# Controls, line breaks and what reverses a line's direction. Joiners and odd spaces are part of a language.
_NOT_SHOWN = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def readable(text: str) -> str:
    """The user's text, safe on a terminal and in a page."""
    return _NOT_SHOWN.sub("?", text.replace("\t", " "))


def figure(value: object) -> str:
    """One result, rounded to four digits. A count is exact, and a whole part of up to six digits is kept."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, float):
        return _four_digits(value) if math.isfinite(value) else UNKNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, list | tuple):
        return ", ".join(map(figure, value))
    return UNKNOWN if value is None else readable(str(value))


def _four_digits(value: float) -> str:
    if value == 0 or not 1e-4 <= abs(value) < 1e12:
        return f"{value + 0.0:.{DIGITS}g}"
    decimals = DIGITS - 1 - math.floor(math.log10(abs(float(f"{value:.{DIGITS}g}"))))
    if decimals < -2:
        value = round(value, decimals)
    return f"{value:,.{max(decimals, 0)}f}"
