"""The array type that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pcdp_sat.support.errors import InputError

Ints = NDArray[np.integer[Any]]


def integer_array(name: str, values: object, dimensions: int = 1) -> Ints:
    """A copy of the values that nobody can write to, or an error that names them."""
    shape = "a list" if dimensions == 1 else "equally long rows"
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be {shape} of whole numbers") from None
    if array.ndim == 0 or len(array) == 0:
        raise InputError(f"{name} must be {shape} of whole numbers, and not empty")
    if array.ndim != dimensions or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be {shape} of whole numbers below 2^63")
    return np.frombuffer(array.astype(np.int64, copy=False).tobytes(), np.int64).reshape(
        array.shape
    )
