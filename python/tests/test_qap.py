import itertools
import math

import numpy as np
import pytest
import scipy.sparse as sp

import dikin

N = 5
A, B, LINEAR = np.random.default_rng(3).integers(0, 10, (3, N, N))


def cost(p, linear=0 * LINEAR):
    return (A * B[np.ix_(p, p)]).sum() + linear[range(N), p].sum()


@pytest.mark.parametrize("method", [None, "split", "hsd"])
def test_bounds_meet_the_least_cost(method):
    result = dikin.qap(A, sp.csr_array(B), method=method)
    least = min(map(cost, itertools.permutations(range(N))))
    assert result.lower_bound <= result.integer_bound == least
    assert result.upper_bound == cost(result.permutation) == least
    assert result.proved_optimal
    assert method in (None, result.method)


def test_linear_term_and_fixed_assignments():
    result = dikin.qap(A, B, linear=LINEAR, fixed={np.int64(1): 3})
    least = min(cost(p, LINEAR) for p in itertools.permutations(range(N)) if p[1] == 3)
    assert result.permutation[1] == result.weights[1].argmax() == 3
    assert result.integer_bound == result.upper_bound == cost(result.permutation, LINEAR) == least


def test_real_data_have_no_integer_bound():
    assert math.isnan(dikin.qap(A / 7, B).integer_bound)


def test_checkpoint_belongs_to_its_instance(tmp_path):
    dikin.qap(A, B, method="split", max_iter=5, checkpoint=tmp_path / "saved")
    with pytest.raises(ValueError, match="saved"):
        dikin.qap(A + 1, B, method="split", checkpoint=tmp_path / "saved")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": None}, "A"),
        ({"A": A[:2]}, "2 × 5"),
        ({"B": np.eye(3)}, "3 × 3"),
        ({"B": B * math.nan}, "NaN"),
        ({"fixed": [1, 2]}, "must be a dict"),
        ({"fixed": {0: N}}, "fixed"),
        ({"method": "guess"}, "guess"),
        ({"max_memory": 1}, "memory"),
    ],
)
def test_bad_data(change, message):
    with pytest.raises(ValueError, match=message):
        dikin.qap(**{"A": A, "B": B} | change)
