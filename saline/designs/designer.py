"""From points to cases: the Python side of the kernels."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from deckrun.fields import Job
from deckrun.kernels import in_engine, map_ahead
from deckrun.results import Case, Table
from saline import results
from saline.cautions import failures
from saline.cautions.envelope import Envelope
from saline.designs.blocks import has_failed, solve_designs
from saline.designs.economy import EconomySearch
from saline.fields import MOST_STAGES
from saline.original.cost import is_past_a_peak
from saline.problem import Point, duty_of, filled, plant_of, prices_of
from saline.quirks import Quirks
from saline.results import Detail, Record

DESIGNS_A_CALL = 200

_OUTCOME = list(results.DESIGN.names or ()).index("outcome")


class Block(NamedTuple):
    """The designs of one kernel call."""

    points: list[Point]
    designs: Table
    all_stages: Table

    @classmethod
    def blank(cls, points: list[Point]) -> "Block":
        designs = np.zeros(len(points), results.DESIGN)
        designs["terminal_difference"], designs["stage_count"] = zip(*points, strict=True)
        return cls(points, designs, np.zeros(sum(point.stage_count for point in points), results.STAGE))


class Designer:
    """Solves the designs of one set. ``start`` is the state that passes from each to the next."""

    def __init__(self, job: Job, quirks: Quirks, engine: str, left_over: Table | None = None) -> None:
        self._inputs = job
        self.job = whole = filled(job)
        self.quirks = quirks
        self.plant, self.duty, self.prices = plant_of(whole), duty_of(whole), prices_of(whole)
        self.envelope = Envelope(whole)
        # A set's cards replace only three of the values that the set before it left.
        self.start = np.zeros(1, results.START) if left_over is None else left_over.copy()
        self.start["recycle_ratio"], self.start["velocity"] = whole["RECRAT"], whole["VILRB"]
        self.start["reject_length"] = self.duty.reject_length
        self._solve_designs = in_engine(solve_designs, engine, by_rows=True)
        self._compiled = engine == "compiled"
        self._detail = Detail(quirks, self.duty.production, listed=not job["C"], priced=self.prices.wanted)

    def solve(self, points: Iterable[Point]) -> Iterator[Case]:
        """A case for each point, up to a failure that is fatal. Points are taken many at a time."""
        if "steam_economy" in self.job:
            yield from map(self.solve_one, points)
            return
        remaining, size = iter(points), DESIGNS_A_CALL if self._compiled else 1
        blocks = map(Block.blank, iter(lambda: list(islice(remaining, size)), []))
        threads = 1 if self.quirks.leaking_state else 2  # without that bug, no design waits for another
        for block in map_ahead(self._fill, blocks, threads) if self._compiled else map(self._fill, blocks):
            for case in self._cases(block):
                yield case
                if case.status == "failed" and self.quirks.fatal_failure:
                    return

    def solve_one(self, point: Point) -> Case:
        """Unlike those of a matrix, this point's stage count has not been checked."""
        fewest = self.plant.reject_stages + 2
        if not fewest <= point.stage_count <= MOST_STAGES:
            return self.failure(point, failures.stepped_outside(fewest))
        if "steam_economy" not in self.job:
            return self._balance(point)
        found = EconomySearch(self.job, point.stage_count, self._balance).meet()
        return found if isinstance(found, Case) else self.failure(Point(math.nan, point.stage_count), found)

    def failure(self, point: Point, reason: failures.Reason, detail: Detail | None = None) -> Case:
        unknown = {"terminal_difference": None} if math.isnan(point.terminal_difference) else {}
        return Case(
            status="failed",
            message=reason.told(point.named()),
            inputs=self._inputs,
            summary={**results.NO_RESULTS, **point._asdict(), **unknown},
            units=results.UNITS,
            detail=replace(detail or self._detail, reason=reason),
        )

    def _balance(self, point: Point) -> Case:
        return next(self._cases(self._fill(Block.blank([point]))))

    def _fill(self, block: Block) -> Block:
        self._solve_designs(self.plant, self.duty, self.prices, self.quirks, self.start, *block[1:])
        return block

    def _cases(self, block: Block) -> Iterator[Case]:
        all_finite = results.is_finite(block.designs) and results.is_finite(block.all_stages)
        used = 0
        for index, (point, values) in enumerate(zip(block.points, block.designs.tolist(), strict=True)):
            stages = block.all_stages[used : used + point.stage_count]
            used += point.stage_count
            if values[_OUTCOME] != results.SETTLED:
                yield self._troubled_case(point, block.designs[index], stages)
            elif all_finite or not (lost := failures.overflow(block.designs[index : index + 1], stages)):
                yield self._case(values, stages, self._detail)
            else:
                yield self.failure(point, lost)

    def _case(self, values: Iterable[float], stages: Table, detail: Detail) -> Case:
        summary = results.summary_of(values)
        if not self.prices.wanted:
            summary.update(results.NO_COSTS)
        else:
            if self.prices.load_factor == 0:
                summary["water_cost"] = None
            if is_past_a_peak(self.prices, summary):
                detail = replace(detail, past_a_peak=True)
        case = Case(
            inputs=self._inputs,
            summary=summary,
            tables={"stages": stages},
            units=results.UNITS,
            detail=detail,
        )
        self.envelope.flag(case)
        return case

    def _troubled_case(self, point: Point, design: Record, stages: Table) -> Case:
        detail = replace(
            self._detail,
            outcome=int(design["outcome"]),
            negative_stage=int(design["negative_stage"]),
            qfix_failed=bool(design["qfix_failed"]),
        )
        if has_failed(self.quirks, detail.outcome):
            return self.failure(point, failures.explain(self.plant, self.quirks, design, stages), detail)
        return self._case(design.item(), stages, detail)


def point_of(case: Case) -> Point:
    difference = case.summary["terminal_difference"]
    return Point(math.nan if difference is None else difference, case.summary["stage_count"])


def usable_cost(case: Case) -> float:
    """The total cost, or infinity for a design that has none or whose formulas have turned over."""
    usable = case.status == "converged" and not case.detail.past_a_peak
    return float(case.summary["total_cost"]) if usable else math.inf


def trusted_cost(case: Case) -> float:
    """The total cost, or infinity for a design that is outside the envelope."""
    trusted = case.status == "converged" and not case.summary["extrapolated"]
    return float(case.summary["total_cost"]) if trusted else math.inf
