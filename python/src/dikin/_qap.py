"""The quadratic assignment problem."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from dikin import _data, _library, _settings
from dikin._solve import Status


@dataclass(frozen=True, eq=False, kw_only=True)
class QAPResult:
    """Bounds on the least cost, which are valid under every status."""

    status: Status
    """How the solve of the relaxation ended. "optimal" says nothing of the permutation."""
    lower_bound: float
    """A certified bound on the cost of every permutation."""
    integer_bound: float
    """The lower bound rounded up to a possible cost; NaN unless all the data are integers."""
    upper_bound: float
    """The cost of the permutation."""
    permutation: NDArray[np.intp]
    """The best one found. It sends i to `permutation[i]`, counting from 0."""
    proved_optimal: bool
    """Whether the bounds prove that no permutation costs less."""
    weights: _data.Array
    """The relaxation's n × n estimate of the permutation matrix; NaN if there was no iterate."""
    iterations: int
    seconds: float
    method: str
    backend: str


def qap(
    A: _data.Matrix,
    B: _data.Matrix,
    *,
    linear: _data.Matrix | None = None,
    fixed: Mapping[int, int] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    **settings: Unpack[_settings.Settings],
) -> QAPResult:
    """Bound the least Σᵢ Σⱼ A[i, j]·B[p[i], p[j]] + Σᵢ linear[i, p[i]] over the permutations p.

    Args:
        A: An n × n matrix, which need not be symmetric or nonnegative.
        B: The same.
        linear: The same, or None.
        fixed: Confines the permutations, and so the bounds, to those with p[i] = fixed[i].
        checkpoint: A file that the solve saves its progress to, and resumes from if it exists.
        **settings: See `Settings`. The method is "auto" (the default), "split", or one of `methods()`.

    Raises:
        ValueError: The data are bad, or the instance is too large for the memory.
    """
    data = {
        "A": _data.matrix("A", A),
        "B": _data.matrix("B", B),
        "linear": _data.matrix("linear", linear),
        "fixed": None if fixed is None else _assignments(fixed),
        "checkpoint": None if checkpoint is None else os.fspath(checkpoint),
    }
    result = _library.run({"task": "qap", "data": data, "settings": _settings.encode(settings)})
    result["permutation"] = np.array(result["permutation"], dtype=np.intp)
    n = result["permutation"].size
    result["weights"] = result.get("weights", np.full(n * n, np.nan)).reshape(n, n)
    if "warning" in result:
        warnings.warn(result.pop("warning"), RuntimeWarning, stacklevel=2)
    return QAPResult(**result)


def _assignments(fixed: object) -> dict[int, int]:
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed is {fixed!r}, but must be a dict from i to p[i]")
    return {_data.whole("a key of fixed", i): _data.whole("a value of fixed", k) for i, k in fixed.items()}
