"""The cones and convex domains. A problem lists them in the order of its rows."""

from dataclasses import dataclass, fields

from numpy.typing import ArrayLike

from dikin import _data


@dataclass(frozen=True)
class Cone:
    """The base of the built-in sets. A set of your own must be written in Go."""

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = f"{type(self).__name__}'s {field.name}", getattr(self, field.name)
            if field.type is int:
                value = _data.whole(name, value)
            elif field.type is float:
                value = _data.finite(name, value)
            elif field.type is bool:
                value = bool(value)
            else:
                value = tuple(_data.finite(name, entry) for entry in _data.vector(name, value))
            object.__setattr__(self, field.name, value)


@dataclass(frozen=True)
class Zero(Cone):
    """s = 0, in `dim` rows."""

    dim: int


@dataclass(frozen=True)
class Nonnegative(Cone):
    """s ≥ 0, in `dim` rows."""

    dim: int


@dataclass(frozen=True)
class SecondOrder(Cone):
    """(t, w) with t ≥ ‖w‖, in `dim` rows."""

    dim: int


@dataclass(frozen=True)
class PSD(Cone):
    """svec(X) for a positive semidefinite X, in order·(order + 1)/2 rows."""

    order: int


@dataclass(frozen=True)
class DoublyNonnegative(Cone):
    """svec(X) for a positive semidefinite X with no negative entry."""

    order: int


@dataclass(frozen=True)
class Exponential(Cone):
    """The closure of the (x, y, z) with y·exp(x/y) ≤ z and y > 0."""


@dataclass(frozen=True)
class DualExponential(Cone):
    """The closure of the (u, v, w) with −u·exp(v/u − 1) ≤ w and u < 0."""


@dataclass(frozen=True)
class Power(Cone):
    """(x, y, z) with x^α·y^(1−α) ≥ |z| and x, y ≥ 0, for 0 < α < 1."""

    alpha: float


@dataclass(frozen=True)
class DualPower(Cone):
    """(x, y, z) with (x/α)^α·(y/(1−α))^(1−α) ≥ |z| and x, y ≥ 0."""

    alpha: float


@dataclass(frozen=True)
class NesterovPower(Cone):
    """The set of `Power`, under Nesterov's barrier of parameter 4."""

    alpha: float


@dataclass(frozen=True)
class GenPower(Cone):
    """(u, w) with Π uᵢ^αᵢ ≥ ‖w‖ and u ≥ 0, for positive α that sum to 1 and w of `norm_dim` entries."""

    alpha: ArrayLike
    norm_dim: int


@dataclass(frozen=True)
class DualGenPower(Cone):
    """(u, w) with Π (uᵢ/αᵢ)^αᵢ ≥ ‖w‖ and u ≥ 0."""

    alpha: ArrayLike
    norm_dim: int


@dataclass(frozen=True)
class PNorm(Cone):
    """(t, w) with t ≥ ‖w‖ₚ, for a finite p ≥ 1 and w of `norm_dim` entries."""

    p: float
    norm_dim: int


@dataclass(frozen=True)
class ExpEpigraph(Cone):
    """The domain of the (t, x) with t ≥ eˣ."""


@dataclass(frozen=True)
class EntropyEpigraph(Cone):
    """The domain of the (t, x) with t ≥ x·log x and x ≥ 0."""


@dataclass(frozen=True)
class PowerEpigraph(Cone):
    """The domain of the (t, x) with t ≥ |x|ᵖ, for a finite p ≥ 1."""

    p: float


@dataclass(frozen=True)
class MatrixEpigraph(Cone):
    """The domain of the (svec(Z), U.ravel()) with Z − UUᵀ ⪰ 0, for U of `rows` × `cols`."""

    rows: int
    cols: int


@dataclass(frozen=True)
class QuantumEntropy(Cone):
    """The domain of the (t, svec(X)) with t ≥ tr(X·log X) and X ⪰ 0.

    A Hermitian X is the svec of its real part, then the imaginary parts above the diagonal by
    columns, times √2.
    """

    order: int
    hermitian: bool = False
