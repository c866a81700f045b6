"""Reads the caller's numbers and arrays. The core checks what they mean."""

import math
import numbers
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = ArrayLike | sp.sparray | sp.spmatrix


def whole(name: str, value: object, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) < 2**63:
        raise ValueError(f"{name} is {value!r}, but must be a whole number from {least} to 2**63 - 1")
    return int(value)


def finite(name: str, value: object) -> float:
    array = real(name, value)
    if array.ndim != 0 or not math.isfinite(array):
        raise ValueError(f"{name} is {value!r}, but must be a finite number")
    return float(array)


def real(name: str, value: object) -> Array:
    """Return a dense array of floats, with no silent loss of imaginary parts or masks."""
    try:
        array = np.asarray(value.toarray() if sp.issparse(value) else value)  # type: ignore[attr-defined]
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its type is {array.dtype}")
        if value is None or np.ma.is_masked(value):
            raise TypeError("a value is missing")
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None


def vector(name: str, value: object) -> Array:
    """Return a vector, which may be given as a single row or column."""
    array = real(name, value)
    if array.ndim != 1 and not (array.ndim == 2 and 1 in array.shape):
        raise ValueError(f"{name} has the shape {array.shape}, but must be a vector")
    return array.ravel()


def matrix(name: str, value: Any) -> dict[str, object] | None:
    """Return a matrix as the core takes it, in compressed columns."""
    if value is None:
        return None
    if not sp.issparse(value):
        value = real(name, value)
    if value.ndim != 2:
        raise ValueError(f"{name} has the shape {value.shape}, but must be a matrix")
    if sp.issparse(value):
        value = _checked_copy(name, value)
    columns = sp.csc_array(value)
    return {
        "rows": int(columns.shape[0]),
        "cols": int(columns.shape[1]),
        "start": columns.indptr,
        "index": columns.indices,
        "value": real(name, columns.data),
    }


def _checked_copy(name: str, value: Any) -> Any:
    # SciPy lets indices out of range into a matrix, and then crashes when it converts them.
    try:
        value = value.copy()
        if hasattr(value, "check_format"):
            value.check_format(full_check=True)
    except ValueError as error:
        raise ValueError(f"the storage of {name} is inconsistent: {error}") from None
    return value
