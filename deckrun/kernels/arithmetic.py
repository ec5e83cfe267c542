"""``exp``, ``log`` and ``sqrt`` as the interpreter runs them: they never raise."""

import math

import numpy as np

from deckrun.kernels.marks import compiled_as

# In range these use math, which calls the same C library as compiled code. numpy's own can differ by a bit.


@compiled_as(lambda x: math.exp(x))
def exp(x: float) -> float:
    return np.float64(math.exp(x) if x < 709.0 else np.exp(x))


@compiled_as(lambda x: math.log(x))
def log(x: float) -> float:
    return np.float64(math.log(x) if x > 0.0 else np.log(x))


@compiled_as(lambda x: math.sqrt(x))
def sqrt(x: float) -> float:
    return np.float64(math.sqrt(x) if x >= 0.0 else math.nan)
