"""Symmetric matrices as the rows of a cone hold them."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dikin import _data


def _layout(order: int) -> tuple[NDArray[np.intp], NDArray[np.intp], _data.Array]:
    columns, rows = np.tril_indices(order)
    return rows, columns, np.where(rows == columns, 1.0, math.sqrt(2))


def svec(X: _data.Matrix) -> _data.Array:
    """Return the upper triangle of (X + Xᵀ)/2 by columns, with the off-diagonal entries times √2.

    For a symmetric Y, `svec(X) @ svec(Y)` is then the trace of XY.
    """
    square = _data.real("X", X)
    if square.ndim != 2 or square.shape[0] != square.shape[1]:
        raise ValueError(f"X has the shape {square.shape}, but must be square")
    rows, columns, scale = _layout(len(square))
    return scale * (square[rows, columns] + square[columns, rows]) / 2


def smat(v: ArrayLike) -> _data.Array:
    """Return the symmetric matrix whose `svec` is v."""
    packed = _data.vector("v", v)
    order = math.isqrt(2 * packed.size)
    if order * (order + 1) != 2 * packed.size:
        raise ValueError(f"v has {packed.size} entries, which is not n(n+1)/2 for any n")
    rows, columns, scale = _layout(order)
    square = np.empty((order, order))
    square[rows, columns] = square[columns, rows] = packed / scale
    return square
