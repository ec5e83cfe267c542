"""Solving a deck and turning its results into output."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import isfinite, isinf
from typing import Any, Literal, NamedTuple

from deckrun.faults import Notice
from deckrun.fields import Job
from deckrun.output.listing import listing
from deckrun.program import Program
from deckrun.results import Case, Passage
from deckrun.runner.deck import Deck
from deckrun.units import to_si


class Output(NamedTuple):
    """The form of the results. A listing is always in the original's units."""

    format: Literal["listing", "json", "csv", "summary"] = "listing"
    asa: bool = False
    units: Literal["original", "si"] = "original"
    table: str | None = None  # CSV of this table, not of the summaries


def solve(deck: Deck) -> Iterator[Case | Passage]:
    """The deck's results in order. Warnings from reading a job go to its first case."""
    unclaimed: deque[tuple[Job, list[str]]] = deque()

    def jobs() -> Iterator[Job]:
        for job, warnings in deck.with_warnings():
            unclaimed.append((job, warnings))
            yield job

    for item in deck.program.solve(jobs(), deck.options):
        # A solver may have taken later jobs already, so a case claims only up to its own.
        while unclaimed and isinstance(item, Case):
            job, warnings = unclaimed.popleft()
            item.warnings[:0] = warnings
            if job is item.inputs:
                break
        yield failed_if_overflowed(item) if isinstance(item, Case) else item


def solve_pooled(decks: Sequence[Deck]) -> list[Case]:
    """The case of each of some one-job decks, which have the same options and a program that pools them."""
    jobs, warnings = zip(*(next(deck.with_warnings()) for deck in decks), strict=True)
    solved = decks[0].program.solve(jobs, replace(decks[0].options, study=True))
    cases = [failed_if_overflowed(item) for item in solved if isinstance(item, Case)]
    for case, from_reading in zip(cases, warnings, strict=True):
        case.warnings[:0] = from_reading
    return cases


def failed_if_overflowed(case: Case) -> Case:
    """An infinite result fails its case. One that is unknown, or was not asked for, is NaN or None."""
    if case.status == "converged" and not _adds_up(case.summary.values()):
        names = [name for name, value in case.summary.items() if isinstance(value, float) and isinf(value)]
        for name in names[:1]:
            template = "{name} overflows; look for an input that is many powers of ten out"
            case.status, case.message = "failed", Notice("overflow", template, name=name)
    return case


def _adds_up(values: Iterable[Any]) -> bool:
    """Whether these are plain numbers with a finite sum: ten times as quick as a look at each."""
    try:
        return isfinite(sum(filter(None, values)))
    except (TypeError, ValueError, OverflowError):
        return False


def cases_in(
    program: Program, items: Iterable[Case | Passage], units: str, *, to_run_again: bool = True
) -> Iterator[Case]:
    """The cases among the results, in the units asked for."""
    cases = (item for item in items if isinstance(item, Case))
    return (
        (to_si(case, program.si_units, to_run_again=to_run_again) for case in cases)
        if units == "si"
        else cases
    )


def summary_names(deck: Deck) -> list[str]:
    """Every name in the summaries of a deck's cases."""
    return list({name: None for job in deck for name in deck.program.summary_units(job, deck.options)})


def render(deck: Deck, items: Iterable[Case | Passage], output: Output) -> Iterator[bytes]:
    """The output, piece by piece."""
    if output.format == "listing":
        return listing(deck.program, items, output.asa, deck.options.engine)
    cases = cases_in(deck.program, items, output.units, to_run_again=False)
    if output.format == "summary":
        from deckrun.output.summary import summary

        return summary(deck.program, cases, output.units)
    from deckrun.output import writers

    if output.format == "json":
        return writers.json_document(deck.program.name, cases)
    if output.table:
        deck.program.check_table(output.table)
        return writers.csv_table(output.table, cases)
    return writers.csv_summaries(summary_names(deck), cases)
