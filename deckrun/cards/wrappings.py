"""What an editor, a mail program or a web page puts around a deck's cards.

A guess at a wrapping proves nothing: a title may look like a comment, and a number may be indented by its
field. So a wrapping is named only when a deck is refused as it stands and reads once that is taken off.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from deckrun.cards.job_control import COMMENT
from deckrun.faults import Fault, Place
from deckrun.source import Source

MOST_LAYERS = 3
MOST_GUESSES = 60
DEEPEST_INDENT = 16  # columns

_FENCE = re.compile(r"\s*(```|~~~|</?(pre|code)>|-{3,}[^\d.]*$|={3,}[^\d.]*$)")
_LINE_NUMBER = re.compile(r" *(\d+)(\t|[:|] ?|  ?|$)")
_END_MARK = re.compile(r"(\^M\$?|\$|\\(par|r|n)?|<br ?/?>|=0D=?|¶|[,;]+)$")
_PROSE = re.compile(r"(?!\*).*[A-Za-z]{2}")

Lines = list[tuple[int, str]]
"""Each with its number in the file."""


class Peeled(NamedTuple):
    """Some lines with one wrapping taken off."""

    where: str
    message: str
    hint: str
    lines: Lines


def find_wrappings(source: Source, reads: Callable[[Source], object]) -> list[Fault]:
    """The fewest wrappings without which ``reads`` is true of a file's first lines, or none."""
    for layers in islice(_guesses(list(enumerate(source.head, 1))), MOST_GUESSES):
        text = "".join(f"{line}\n" for _, line in layers[-1].lines)
        if reads(Source.from_bytes(source.name, text.encode(errors="replace"))):
            return [Fault(Place(source.name, each.where), each.message, each.hint) for each in layers]
    return []


def _guesses(lines: Lines) -> Iterator[tuple[Peeled, ...]]:
    peelers = (_line_numbers, _spacing, _quotes, _end_marks, _fences, _comments, _margin, _indent, _preamble)
    waiting: deque[tuple[tuple[Peeled, ...], Lines, set[object]]] = deque([((), lines, set())])
    while waiting:
        layers, lines, used = waiting.popleft()
        for peel in (each for each in peelers if each not in used and _texts(lines)):
            for peeled in peel(lines):
                yield (*layers, peeled)
                if len(layers) + 1 < MOST_LAYERS:
                    waiting.append(((*layers, peeled), peeled.lines, {*used, peel}))


def _texts(lines: Lines) -> list[str]:
    return [line for _, line in lines if line.strip()]


def _without(lines: Lines, pattern: re.Pattern[str], what: str, hint: str) -> Iterator[Peeled]:
    """All the lines of a kind, or else those at the top: the others may be titles."""
    found = [number for number, line in lines if pattern.match(line)]
    at_top = [number for number, (first, _) in zip(found, lines, strict=False) if number == first]
    for numbers in filter(None, dict.fromkeys((tuple(at_top), tuple(found)))):
        others = f", as is card {numbers[1]}" if len(numbers) == 2 else ""
        others += f", as are {len(numbers) - 1} more" if len(numbers) > 2 else ""
        kept = [each for each in lines if each[0] not in numbers]
        yield Peeled(f"card {numbers[0]}", f"is {what}{others}", hint, kept)


def _comments(lines: Lines) -> Iterator[Peeled]:
    return _without(lines, COMMENT, "a comment", "a deck takes no comment cards: remove them")


def _fences(lines: Lines) -> Iterator[Peeled]:
    return _without(lines, _FENCE, "a rule or a mark around the deck", "remove it")


def _preamble(lines: Lines) -> Iterator[Peeled]:
    """A mail's header, or a heading."""
    start = sum(1 for _ in takewhile(lambda each: not each[1].strip() or _PROSE.match(each[1]), lines))
    if _texts(lines[:start]) and lines[start:]:
        first, last = lines[0][0], lines[start - 1][0]
        where = f"card {first}" if first == last else f"cards {first}-{last}"
        yield Peeled(where, "text before the deck", "remove it", lines[start:])


def _spacing(lines: Lines) -> Iterator[Peeled]:
    if len(lines) > 3 and not _texts(lines[1::2]):
        yield Peeled("", "every second line is blank", "a blank line is a card: remove them", lines[::2])


def _line_numbers(lines: Lines) -> Iterator[Peeled]:
    found = [match for _, line in lines if (match := _LINE_NUMBER.match(line))]
    numbers = [int(match[1][:9]) for match in found]
    if len(found) >= max(len(_texts(lines)), 3) and numbers == sorted(set(numbers)):
        for gap in (1, 2):
            kept = [
                (n, line[m.end(1) + gap :] if (m := _LINE_NUMBER.match(line)) else "") for n, line in lines
            ]
            yield Peeled("", "every card has a line number in front", "remove the numbers", kept)


def _quotes(lines: Lines) -> Iterator[Peeled]:
    if sum(line.startswith('"') and line.endswith('"') for line in _texts(lines)) > len(lines) / 2:
        kept = [(number, line.strip('"')) for number, line in lines]
        yield Peeled("", "the cards are in quotes, as a spreadsheet writes them", "remove the quotes", kept)


def _end_marks(lines: Lines) -> Iterator[Peeled]:
    marks = [match[0] for line in _texts(lines) if (match := _END_MARK.search(line[-20:]))]
    if len(marks) > len(lines) / 2:
        kept = [(number, line[:-20] + _END_MARK.sub("", line[-20:])) for number, line in lines]
        yield Peeled("", f'the cards end with "{marks[0]}"', "remove it from each", kept)


def _margin(lines: Lines) -> Iterator[Peeled]:
    """As in a quoted mail, or a patch."""
    columns = zip(*(line.ljust(DEEPEST_INDENT) for line in _texts(lines)), strict=False)
    shared = "".join(column[0] for column in takewhile(lambda column: len(set(column)) == 1, columns))
    if mark := re.match(r"[ >|+:]*[>|+:] ?", shared):
        for margin in dict.fromkeys((mark[0], mark[0].rstrip())):
            kept = [(number, line[len(margin) :]) for number, line in lines]
            yield Peeled("", f'every card begins with "{margin}"', "remove it from each", kept)


def _indent(lines: Lines) -> Iterator[Peeled]:
    texts = _texts(lines)
    if all(line.startswith("\t") for line in texts):
        kept = [(number, line[1:]) for number, line in lines]
        yield Peeled("", "every card is indented by a tab", "remove it from each", kept)
    deepest = min(DEEPEST_INDENT, *(len(line) - len(line.lstrip(" \xa0")) for line in texts))
    for depth in range(deepest, 0, -1):
        kept = [(number, line[depth:]) for number, line in lines]
        columns = "1 column" if depth == 1 else f"{depth} columns"
        yield Peeled("", f"every card is indented by {columns}", "a card begins in column 1", kept)
