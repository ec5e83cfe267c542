"""CSV as people save it, in any encoding that a deck may have."""

import csv
from collections import deque
from collections.abc import Iterator

from deckrun.faults import DeckError
from deckrun.source import Source
from deckrun.source.decoding import NotText, decoded_lines
from deckrun.studies.rows.sheets import CountInputs, Line, Sheet, under_heading

DELIMITERS = "\t;,|"  # where two fit a heading as well, the earlier is less likely to be part of its text
BLOCK = 1 << 16  # bytes
LONGEST_GAP = 1 << 20  # empty lines in a row: a spreadsheet may save all that it has room for


def read_delimited(source: Source, count_inputs: CountInputs) -> Sheet:
    """The delimiter is the one that makes the best heading."""
    tried = [under_heading(source.name, _lines(source, each), count_inputs, each) for each in DELIMITERS]
    return max(tried, key=lambda candidate: candidate.merit).sheet


def _text(source: Source) -> Iterator[str]:
    try:
        with source.open() as file:
            start, rest, last_filled = file.read(BLOCK), iter(lambda: file.read(BLOCK), b""), 0
            for number, line in enumerate(decoded_lines(start, rest, may_be_images=False), 1):
                if line.strip(f'{DELIMITERS} "'):
                    last_filled = number
                elif number - last_filled > LONGEST_GAP:
                    where = f"{source.name}: line {last_filled + 1}"
                    raise DeckError(f"{where}: over {LONGEST_GAP:,} lines in a row are empty")
                yield line
    except NotText as reason:
        raise DeckError(f"{source.name}: not a table of CSV or xlsx: {reason}") from None


def _lines(source: Source, delimiter: str) -> Iterator[Line]:
    """A stray quotation mark spoils its own line, and swallows none of those that follow."""
    unread = enumerate(_text(source), 1)
    put_back: deque[tuple[int, str]] = deque()
    taken: list[tuple[int, str]] = []  # the lines of one row: a cell in quotes may hold several

    def feed() -> Iterator[str]:
        while numbered := put_back.popleft() if put_back else next(unread, None):
            taken.append(numbered)
            yield f"{numbered[1]}\n"

    rows = csv.reader(feed(), delimiter=delimiter, strict=True)
    while True:
        taken.clear()
        try:
            cells = next(rows, None)
        except csv.Error:
            number, text = taken[0]
            put_back.extendleft(reversed(taken[1:]))
            rows = csv.reader(feed(), delimiter=delimiter, strict=True)
            if text.count('"') % 2:
                yield Line(number, [*text.split(delimiter)], "a quotation mark is not closed")
            else:
                yield Line(number, [*next(csv.reader([text], delimiter=delimiter))])
            continue
        if cells is None:
            return
        if len(taken) == 1 and f'{delimiter} "' in taken[0][1]:  # typed, with a space after each comma
            cells = next(csv.reader([taken[0][1]], delimiter=delimiter, skipinitialspace=True))
        yield Line(taken[0][0], [*cells])
