"""Telling stderr of a run's warnings and failures."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import click

from deckrun.faults import Notice
from deckrun.faults.findings import MISREAD
from deckrun.results import Case, Passage
from deckrun.units import SiUnits, message_in_si

MOST_WARNINGS_SHOWN = 50
MOST_PLACES_REMEMBERED = 1000

_NO_DIGITS = dict.fromkeys(b"0123456789")


@dataclass(eq=False, repr=False)
class _Cause:
    """The first warning of its kind, and how many cases have had one."""

    warning: str
    case: int | None
    count: int = 1

    @property
    def is_grave(self) -> bool:
        return isinstance(self.warning, Notice) and self.warning.impossible


class Commentary:
    """Failures and likely misreads are told as they go by. Other warnings wait for their count."""

    def __init__(self, file: str, si: SiUnits = None) -> None:
        self.file = file
        self._si = si
        self.cases = self.failures = 0
        self._causes: dict[tuple[str, int], _Cause] = {}
        self._hidden = 0
        self._told: set[str] = set()

    def follow(self, items: Iterable[Case | Passage]) -> Iterator[Case | Passage]:
        try:
            for item in items:
                self._see(item)
                yield item
        except GeneratorExit:
            # The reader has left, as head does. Only what makes the figures worthless is still told.
            self._causes = {key: cause for key, cause in self._causes.items() if cause.is_grave}
            self._hidden = 0
            raise
        finally:
            self._tell_causes()

    def tell_of_reading(self, warnings_by_job: Iterable[list[str]]) -> None:
        """For a verb that solves nothing."""
        for _ in self.follow(Case(warnings=warnings) for warnings in warnings_by_job):
            pass

    def _see(self, item: Case | Passage) -> None:
        self.cases += isinstance(item, Case)
        if item.warnings:
            self._note(item.warnings, self.cases if isinstance(item, Case) else None)
        if isinstance(item, Case) and item.status == "failed":
            self.failures += 1
            click.echo(
                f"{self.file}: case {self.cases} failed: {message_in_si(item.message, self._si)}", err=True
            )

    def _note(self, warnings: list[str], case: int | None) -> None:
        in_this_case: dict[str, int] = {}  # one code may stand for two things, such as two variables
        for warning in warnings:
            place = warning.place if isinstance(warning, Notice) else None
            code = warning.code if isinstance(warning, Notice) else warning
            if place and code == MISREAD:
                self._tell_misread(warning)
                continue
            if place:  # the same input has the same place in every case, but for the card's or case's number
                code += place.where.translate(_NO_DIGITS)
            in_this_case[code] = in_this_case.get(code, 0) + 1
            if cause := self._causes.get((code, in_this_case[code])):
                cause.count += 1
            elif place or len(self._causes) < MOST_WARNINGS_SHOWN:
                self._causes[code, in_this_case[code]] = _Cause(warning, case)
            else:
                self._hidden += 1

    def _tell_misread(self, warning: str) -> None:
        """Each needs its own mend, so none is hidden. Every case may share its place."""
        if warning not in self._told:
            click.echo(f"warning: {message_in_si(warning, self._si)}", err=True)
        if len(self._told) < MOST_PLACES_REMEMBERED:
            self._told.add(warning)

    def _tell_causes(self) -> None:
        for cause in self._causes.values():
            where = f"{self.file}: " if cause.case is None else f"{self.file}: case {cause.case}: "
            if isinstance(cause.warning, Notice) and cause.warning.place:
                where = ""
            count = f" (in {cause.count:,} of {self.cases:,} cases)" if cause.count > 1 else ""
            click.echo(f"warning: {where}{message_in_si(cause.warning, self._si)}{count}", err=True)
        if self._hidden:
            click.echo(
                f"warning: {self.file}: {self._hidden} more warnings; --format json has them all", err=True
            )
