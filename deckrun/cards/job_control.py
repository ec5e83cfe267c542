"""The operating system's cards around a program's data: IBSYS, FMS, WATFOR and JCL."""

import re

from deckrun.cards.card import DATA_WIDTH

FIRST_CHARACTERS = ("$", "/", "*")
COMMENT = re.compile(r"[Cc]([ \t*=-]|$)| {0,8}[#!%;]")  # as in a program's source: no deck may have one

# A star with a word right after it is left alone: minreflux's own headers look like that.
_CONTROL = re.compile(r"\$[A-Z*]|/[/*&]|\* +\S|\*(DATA|XEQ|EOF) *$", re.IGNORECASE)
_OPENS_DATA = re.compile(
    r"\$(DATA|ENTRY)\b|\* *DATA *$|//(?!FORT\.|LKED\.)\S* +DD +(\*|DATA)(,| |$)", re.IGNORECASE
)


def is_control(line: str) -> bool:
    """Whether a line has the form of a job-control card. Inside a deck it may still be a title."""
    return line.startswith(FIRST_CHARACTERS) and bool(_CONTROL.match(line[:DATA_WIDTH]))


def opening_length(head: list[str]) -> int:
    """How many of a file's first lines come before its data."""
    length = 0
    if is_control(next((line for line in head if line.strip()), "")):
        openers = (number for number, line in enumerate(head, 1) if _OPENS_DATA.match(line[:DATA_WIDTH]))
        length = next(openers, 0)
    while length < len(head) and is_control(head[length]):
        length += 1
    return length
