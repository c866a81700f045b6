import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dikin
from dikin import cones, smat, svec

R2 = math.sqrt(2)

# A set, the entries of a point in it after the first, and the least first entry.
LEAST = [
    (cones.Zero(1), [], 0),
    (cones.Nonnegative(2), [1], 0),
    (cones.SecondOrder(3), [3, 4], 5),
    (cones.PSD(2), [-2 * R2, 1], 4),
    (cones.DoublyNonnegative(2), [3 * R2, 1], 9),
    (cones.Power(0.25), [1, 2], 16),
    (cones.NesterovPower(0.25), [1, 2], 16),
    (cones.DualPower(0.25), [0.75, 2], 4),
    (cones.GenPower([0.5, 0.25, 0.25], 2), [1, 1, 3, 4], 25),
    (cones.DualGenPower(np.array([0.5, 0.5]), norm_dim=2), [0.5, 3, 4], 12.5),
    (cones.PNorm(3, 2), [1, -2], 9 ** (1 / 3)),
    (cones.ExpEpigraph(), [1], math.e),
    (cones.EntropyEpigraph(), [2], 2 * math.log(2)),
    (cones.PowerEpigraph(3), [-2], 8),
    (cones.MatrixEpigraph(rows=1, cols=2), [3, 4], 25),
    (cones.QuantumEntropy(2), [2, R2, 2], 3 * math.log(3)),
    (cones.QuantumEntropy(2, hermitian=True), [2, 0, 2, R2], 3 * math.log(3)),
]
# The same for the last entry, after the others.
LEAST_LAST = [(cones.Exponential(), [2, 1], math.e**2), (cones.DualExponential(), [-1, -2], math.e)]


def least_entry(cone, b, row):
    A = -np.eye(len(b))[:, [row]]
    domain = type(cone).__name__.endswith(("Epigraph", "Entropy"))
    solution = dikin.solve([1], A, b, [cone], method="domain" if domain else None)
    assert solution.status == "optimal"
    return solution.objective


@pytest.mark.parametrize(("cone", "rest", "least"), LEAST, ids=repr)
def test_least_first_entry(cone, rest, least):
    assert least_entry(cone, [0, *rest], 0) == pytest.approx(least, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize(("cone", "rest", "least"), LEAST_LAST, ids=repr)
def test_least_last_entry(cone, rest, least):
    assert least_entry(cone, [*rest, 0], -1) == pytest.approx(least, rel=1e-6)


def test_the_tables_have_every_set():
    assert {type(cone) for cone, _, _ in LEAST + LEAST_LAST} == set(cones.Cone.__subclasses__())


def test_runs_of_equal_and_unequal_cones():
    blocks = (cones.Power(alpha) for alpha in [0.5, 0.5, 0.25])
    solution = dikin.solve([1, 1, 1], -np.eye(9)[:, ::3], [0, 1, 2] * 3, blocks)
    assert_allclose(solution.x, [4, 4, 16], rtol=1e-6)


def test_svec_and_smat():
    X = [[1, 2, 4], [2, 3, 5], [4, 5, 6]]
    assert_allclose(svec(X), [1, 2 * R2, 3, 4 * R2, 5 * R2, 6])
    assert_allclose(smat(svec(X)), X)
    assert_allclose(svec([[0, 2], [0, 0]]), [0, R2, 0])
