"""Kernels: plain Python functions that can also run compiled.

Both engines follow IEEE arithmetic: ``x / 0`` is infinite and ``log(-1)`` is NaN, and neither raises.
So a kernel tests for failure with comparisons that NaN fails, and gives the same verdict in both.
Use ``exp``, ``log`` and ``sqrt`` from here, not from ``math``.
"""

from typing import TYPE_CHECKING

from deckrun.imports import lazily
from deckrun.kernels.ahead import map_ahead
from deckrun.kernels.arithmetic import exp, log, sqrt
from deckrun.kernels.engines import WORTH_COMPILING, WORTH_LOADING, Engine, choose_engine, in_engine
from deckrun.kernels.marks import fused_kernel, kernel, lean_kernel, shared_kernel

if TYPE_CHECKING:
    from deckrun.kernels.elementary import inline_exp, inline_log
    from deckrun.kernels.newton import damped_step

__all__ = [
    "WORTH_COMPILING",
    "WORTH_LOADING",
    "Engine",
    "choose_engine",
    "damped_step",
    "exp",
    "fused_kernel",
    "in_engine",
    "inline_exp",
    "inline_log",
    "kernel",
    "lean_kernel",
    "log",
    "map_ahead",
    "shared_kernel",
    "sqrt",
]

__getattr__ = lazily(
    __name__,
    {"damped_step": "kernels.newton", "inline_exp": "kernels.elementary", "inline_log": "kernels.elementary"},
)
