"""A table's rows as designs. It is read once, to its end, and then waits on disk."""

import pickle
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from itertools import chain
from os import PathLike
from typing import NamedTuple

from deckrun.faults import DeckError, printable
from deckrun.inputs.numbers import split_unit
from deckrun.runner.opening import open_source
from deckrun.runner.spool import Spool
from deckrun.studies.ranges import Typed
from deckrun.studies.rows.columns import InputColumn
from deckrun.studies.rows.delimited import read_delimited
from deckrun.studies.rows.headings import EVERYDAY_WORDS, Names
from deckrun.studies.rows.numerals import Sign, figure_in
from deckrun.studies.rows.records import read_records
from deckrun.studies.rows.sheets import MOST_COLUMNS, Cell, Line, Sheet, Unknown, is_blank
from deckrun.studies.rows.workbooks import read_workbook
from deckrun.studies.study import Study, Variable

FIRST_PROBES, MOST_PROBES = 3, 60
FILLER = "-\N{EN DASH}\N{EM DASH} []()"  # what stands for no unit, as [-] does


class Variant(NamedTuple):
    """One row: its cells as the output has them, and its design or why it has none."""

    cells: list[Cell]
    design: list[Typed]
    fault: str


class Variants:
    """Its inputs become the study's variables. ``probes`` are a few rows' designs, to stand for all."""

    def __init__(self, study: Study, given: object, decimal: Sign | None = None) -> None:
        self._study = study
        self._names = Names(next(iter(study.bases.values())))
        self._spool: Spool[Line] = Spool()
        self.count = 0
        self._short: Line | None = None  # the first line that ends too soon
        with self._open(given) as sheet:
            self.name, self._heading = sheet.name, sheet.heading
            self._inputs = self._find_inputs()
            self._columns = {position for position, heading in enumerate(self._heading) if heading}
            samples = self._take_in(sheet)
        self._free_labels()
        self._order = sorted(self._columns)
        self._choose_decimal_signs(decimal, sheet.delimiter)
        self.probes = [self.read(line).design for line in samples]
        for warning in (*sheet.warnings, *self._remarks()):
            study.warn(warning)

    def __getstate__(self) -> dict[str, object]:
        """A worker is sent its lines."""
        return {name: value for name, value in vars(self).items() if name not in ("_spool", "_names")}

    def __iter__(self) -> Iterator[Line]:
        return iter(self._spool)

    def _open(self, given: object) -> AbstractContextManager[Sheet]:
        if not isinstance(given, str | PathLike) and not hasattr(given, "readline"):
            return nullcontext(read_records(given))
        source = open_source(given)  # type: ignore[arg-type]
        self._study.input_files += source.files()
        with source.open() as file:
            start = file.read(64)
        if start.startswith(b"\xd0\xcf\x11\xe0") or b"mimetypeapplication/vnd.oasis" in start:
            raise DeckError(f"{source.name}: is xls, ods or locked by a password; save it as xlsx or CSV")
        if start.startswith(b"PK\x03\x04"):
            return read_workbook(source, self._names.count)
        return nullcontext(read_delimited(source, self._names.count))

    def _find_inputs(self) -> dict[int, InputColumn]:
        if len(self._heading) > MOST_COLUMNS:
            raise DeckError(f"{self.name}: has over {MOST_COLUMNS:,} columns")
        inputs, base = {}, next(iter(self._study.bases.values()))
        for position, heading in enumerate(self._heading):
            try:
                if named := self._names.named_by(heading):
                    variable = self._study.vary(named.label)
                    inputs[position] = InputColumn(variable, named.unit, variable.value_in(base))
                    if named.unit:
                        inputs[position].takes_unit(named.unit)
                elif near := self._names.near(heading):
                    raise ValueError(
                        f"no input has that name; did you mean {near}? A unit goes in [brackets]. "
                        "If the column is your own, give it a heading that is less like an input's"
                    )
            except ValueError as reason:
                raise DeckError(
                    printable(f"{self.name}: column {position + 1}, {heading}: {reason}")
                ) from None
        if not inputs:
            found = f"the first line has {', '.join(filter(None, self._heading)):.200}"
            cause = f"{found}; the check command lists the inputs" if self._heading else "it is empty"
            raise DeckError(printable(f"{self.name}: no heading is the name of an input: {cause}"))
        return inputs

    def _take_in(self, sheet: Sheet) -> list[Line]:
        """Spool the lines, noting what they show of each column. Returns the first, and those that differ."""
        samples: dict[object, Line] = {}
        self._ambiguous: dict[int, tuple[int, str]] = {}  # each column's first such cell, with its line
        last_input = max(self._inputs)
        for line in self._after_units(sheet.lines):
            if not sheet.delimiter and len(line.cells) > len(self._heading):
                self._heading += [""] * (min(len(line.cells), MOST_COLUMNS) - len(self._heading))
            if sheet.delimiter and not (self._short or line.fault) and len(line.cells) <= last_input:
                self._short = line
            self.count += 1
            try:
                self._spool.add(line)
            except (pickle.PickleError, TypeError, AttributeError) as reason:
                raise DeckError(f"{self.name}: row {line.number}: a cell cannot be kept: {reason}") from None
            # Whole numbers, choices and blanks may change which results there are.
            kinds: list[object] = [min(self.count, FIRST_PROBES)]
            for position, cell in enumerate(line.cells[: len(self._heading)]):
                if is_blank(cell):
                    continue
                self._columns.add(position)
                if column := self._inputs.get(position):
                    column.see(cell)
                    self._note_sign(position, column, line, cell)
                    kinds.append((position, column.variable.field.kind is float or str(cell)))
            if len(samples) < MOST_PROBES:
                samples.setdefault(tuple(kinds), line)
        if not self.count:
            raise DeckError(f"{self.name}: has no rows under its heading")
        return list(samples.values())

    def _after_units(self, lines: Iterator[Line]) -> Iterator[Line]:
        """A line under the heading may give the units, or be a rule of dashes."""
        if (first := next(lines, None)) is None:
            return lines
        cells = enumerate(first.cells[: len(self._heading)])
        texts = {at: str(cell).strip() for at, cell in cells if not is_blank(cell)}
        merged = {at for at, text in texts.items() if text == self._heading[at]}  # over both lines
        worded = {
            at: _unbracketed(text) for at, text in texts.items() if text.strip(FILLER) and at not in merged
        }
        given = {at: text for at, text in worded.items() if at in self._inputs}
        if not given:  # Dashes beside a note are a row that somebody means to fill in.
            is_row = worded or not (merged or texts.keys() & self._inputs.keys())
            return chain([first], lines) if is_row else lines
        has_values = any(_is_value(first.cells[at], text) for at, text in given.items())
        faults = {at: self._inputs[at].why_not_its_unit(text) for at, text in given.items()}
        if has_values or all(faults.values()):
            return chain([first], lines)
        for position, fault in faults.items():
            column = self._inputs[position]
            if not fault:
                column.unit = given[position]
            elif column.variable.field.unit:  # of the rest, a word such as "fraction" does no harm
                where = f"{self.name}: line {first.number}, the unit of {column.variable.label}"
                raise DeckError(printable(f"{where}: {fault}"))
        return lines

    def _free_labels(self) -> None:
        """A column headed Case that holds words is the user's own, though ORMEF has a number named CASE."""
        for position, column in list(self._inputs.items()):
            is_label = (
                self._study.is_control(column.variable.field) and column.is_numeric and column.has_words
            )
            if is_label and self._heading[position].casefold() in EVERYDAY_WORDS and len(self._inputs) > 1:
                self._study.variables.remove(self._inputs.pop(position).variable)
                self._ambiguous.pop(position, None)

    def _note_sign(self, position: int, column: InputColumn, line: Line, cell: Cell) -> None:
        if column.is_numeric and isinstance(cell, str) and (figure := figure_in(cell)):
            if len(figure.readings) == 1:
                column.signs.update(figure.readings)
            elif figure.is_ambiguous:
                self._ambiguous.setdefault(position, (line.number, cell.strip()))

    def _choose_decimal_signs(self, decimal: Sign | None, delimiter: str) -> None:
        """By the user's word, else the column's other cells, else the table's, else its delimiter."""
        in_table = {sign for column in self._inputs.values() for sign in column.signs}
        for position, (number, text) in self._ambiguous.items():
            column = self._inputs[position]
            signs = column.signs or in_table
            usual: Sign = "comma" if "," in text and delimiter != "," else "point"
            column.decimal = decimal or (None if len(signs) > 1 else next(iter(signs), usual))
            column.is_sure = bool(decimal) or (delimiter in ",|" and "comma" not in signs and "," not in text)
            if "," in text and not (decimal or signs):
                with suppress(ValueError):  # if it is refused, its row says so
                    self._study.warn(
                        f"{self.name}: line {number}: {printable(text)} is read as {column.typed(text)}; "
                        "--decimal point or --decimal comma says which sign the table uses"
                    )

    def _remarks(self) -> Iterator[str]:
        if others := [self._heading_of(position) for position in self._order if position not in self._inputs]:
            yield printable(f"{self.name}: copied to the output, and not read as inputs: {', '.join(others)}")
        if short := self._short:
            yield (
                f"{self.name}: line {short.number} has only {len(short.cells)} of the heading's "
                f"{len(self._heading)} cells; those that a line lacks keep the deck's values"
            )
        for column in self._inputs.values():
            label, own = column.variable.label, column.variable.field.unit
            is_bare = any(
                not isinstance(typed, str) or not split_unit(typed)[1]
                for design in self.probes
                if (typed := design[self._study.variables.index(column.variable)]) is not None
            )
            if is_bare and not column.unit and (to := self._study.conversion(own)):
                yield (
                    f"{self.name}: column {label} has no unit, so it is read in {own}; --units si changes "
                    f'only the output. If you meant {to.unit}, head it "{label} [{to.unit}]"'
                )

    def _heading_of(self, position: int) -> str:
        return self._heading[position] or f"column {position + 1}"

    def headings(self) -> list[tuple[str, str]]:
        """Each column's name in the output, and the unit that its values have before ``--units``."""
        headings = []
        for position in self._order:
            if (column := self._inputs.get(position)) is None:
                headings.append((self._heading_of(position), ""))
            elif column.unit:  # it comes back as it went in
                headings.append((f"{column.variable.label} [{column.unit}]", ""))
            else:
                headings.append((column.variable.label, column.variable.field.unit))
        return headings

    def plotted_against(self, most_labels: int) -> tuple[Variable | str, list[Cell]] | None:
        """What tells the rows apart: the one input that they all give, or else a column of few labels."""
        if len(self._inputs) == 1 and (column := next(iter(self._inputs.values()))).is_numeric:
            designs = [self.read(line).design[0] for line in self]
            if None not in designs:
                return column.variable, designs
        rows = [self.read(line).cells for line in self] if self.count <= most_labels else []
        for position, cells in zip(self._order, zip(*rows, strict=True), strict=False):
            labels = ["" if cell is None else str(cell) for cell in cells]
            if position not in self._inputs and len(set(labels) - {""}) == self.count:
                return self._heading_of(position), [*labels]
        return None

    def read(self, line: Line) -> Variant:
        cells, design, faults = [], [], [line.fault] if line.fault else []
        if not all(map(is_blank, line.cells[len(self._heading) :])):
            faults.append(f"it has {len(line.cells)} cells, and the heading {len(self._heading)}")
        for position in self._order:
            cell = line.cells[position] if position < len(line.cells) else None
            echo = cell.text if isinstance(cell, Unknown) else cell
            if column := self._inputs.get(position):
                try:
                    typed = None if is_blank(cell) else column.typed(cell)
                    echo = None if typed is None else self._echo(column, typed)
                except ValueError as reason:
                    typed = None
                    faults.append(f"{column.variable.label}: {reason}")
                design.append(typed)
            cells.append(echo)
        where = "row" if self.name == "rows" else "line"
        return Variant(cells, design, f"{self.name}: {where} {line.number}: {faults[0]}" if faults else "")

    def _echo(self, column: InputColumn, typed: Typed) -> Cell:
        if column.variable.is_collection:
            return typed
        value = column.variable.value_of(typed)
        if not column.unit:
            return self._study.shown_input(column.variable, value)
        number, unit = split_unit(str(typed))
        return float(number) if unit == column.unit else typed


def _unbracketed(text: str) -> str:
    text = text.strip(" []")
    return text[1:-1] if text.startswith("(") and text.endswith(")") else text


def _is_value(cell: Cell, text: str) -> bool:
    """Rather than a unit, though 1/yr begins with a number too."""
    return not isinstance(cell, str) or bool(figure_in(text) and not text.startswith("1/"))
