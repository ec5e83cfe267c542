"""Marking functions as kernels."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

KERNELS: list[Callable[..., object]] = []
LEAN_KERNELS: set[Callable[..., object]] = set()
FUSED_KERNELS: set[Callable[..., object]] = set()
SHARED_KERNELS: set[Callable[..., object]] = set()
COMPILED_FORMS: dict[Callable[..., object], Callable[..., object]] = {}


def kernel(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Mark a function as written in numba's subset. It is only recorded: numba is not imported."""
    KERNELS.append(function)
    return function


def lean_kernel(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """A kernel that makes no array, so numba need not count references to those that it passes about."""
    LEAN_KERNELS.add(function)
    return kernel(function)


def shared_kernel(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """A large lean kernel with several callers. It is compiled once, and not anew inside each of them."""
    SHARED_KERNELS.add(function)
    return lean_kernel(function)


def fused_kernel(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """A lean kernel whose last bits do not reach the listing, so a multiply and an add may round as one."""
    FUSED_KERNELS.add(function)
    return lean_kernel(function)


def compiled_as(
    form: Callable[Parameters, Result],
) -> Callable[[Callable[Parameters, Result]], Callable[Parameters, Result]]:
    """A fused kernel that compiled code replaces by ``form``, which would not do for the interpreter."""

    def mark(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        COMPILED_FORMS[function] = form
        return fused_kernel(function)

    return mark
