"""Choosing an engine, and running a kernel in it."""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any, Literal

import numpy as np

from deckrun.faults import DeckError
from deckrun.kernels.marks import Parameters, Result
from deckrun.kernels.rows import on_dicts
from deckrun.progress import say_once

Engine = Literal["compiled", "python"]

# Interpreted seconds above which numba pays: loading it from the cache, and compiling from nothing.
WORTH_LOADING = 0.7
WORTH_COMPILING = 10.0


def in_engine(
    entry: Callable[Parameters, Result], engine: str, *, by_rows: bool = False
) -> Callable[Parameters, Result]:
    """The kernel ``entry``, with all that it calls, ready to run in one engine.

    ``by_rows`` makes the interpreter faster. It is for a kernel that never takes a whole column of a table,
    stores only whole numbers in a column of them, and only writes to any other array.
    Give the tables by position.
    """
    prepared: Callable[..., Result] = _prepare(entry, engine == "compiled")
    return partial(on_dicts, prepared) if by_rows and engine != "compiled" else prepared


def choose_engine(asked: str, workload: float, package: str) -> Engine:
    """Settle ``auto``, given the seconds that the work would take interpreted."""
    if asked != "compiled" and not (asked == "auto" and _pays_to_compile(workload, package)):
        return "python"
    if _numba_has_served(package) or not (fault := _numba_fault()):
        return "compiled"
    if asked == "compiled":
        raise DeckError(f"--engine compiled: {fault}; --engine python gives the same results")
    _say_interpreted(fault)
    return "python"


def _say_interpreted(fault: str) -> None:
    say_once(f"warning: the work is interpreted and takes longer, since {fault}")


def _pays_to_compile(workload: float, package: str) -> bool:
    if workload <= WORTH_LOADING:
        return False
    from deckrun.kernels.cache import is_warm

    return workload > WORTH_COMPILING or is_warm(package)


def _numba_has_served(package: str) -> bool:
    """If so it need not be imported to be tried, and a lean kernel will not import it at all."""
    from deckrun.kernels.cache import is_warm, numba_is_as_installed

    return is_warm(package) and numba_is_as_installed()


@cache
def _numba_fault() -> str:
    """Why numba cannot be used, if it cannot."""
    try:
        compiler = import_module("deckrun.kernels.compiler")
        is_off = compiler.numba.config.DISABLE_JIT
    except Exception as error:
        return f"numba cannot be imported ({type(error).__name__}: {' '.join(str(error).split())})"
    return "NUMBA_DISABLE_JIT has turned numba off" if is_off else ""


@cache
def _prepare(entry: Callable[..., Any], compiled: bool) -> Callable[..., Any]:
    def interpreted(*arguments: object, **keywords: object) -> Any:
        with np.errstate(all="ignore"):
            return entry(*map(_as_ieee, arguments), **{k: _as_ieee(v) for k, v in keywords.items()})

    @cache
    def through_numba() -> Callable[..., Any]:
        if fault := _numba_fault():  # a cluster's worker may lack what its client has
            _say_interpreted(fault)
            return interpreted
        from deckrun.kernels.compiler import CompiledKernel

        return CompiledKernel(entry, interpreted)

    if not compiled:
        return interpreted
    from deckrun.kernels.machine_code import StandaloneKernel, can_stand_alone

    return StandaloneKernel(entry, through_numba) if can_stand_alone(entry) else through_numba()


def _as_ieee(value: object) -> object:
    """Python's floats raise on division by zero and turn complex under powers; numpy's do not."""
    if isinstance(value, float):
        return np.float64(value)
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_as_ieee, value))
    return value
