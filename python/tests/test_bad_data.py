import math

import numpy as np
import pytest
import scipy.sparse as sp

import dikin
from dikin import cones

GOOD = {"c": [1, 1], "A": -np.eye(2), "b": [0, 0], "cones": [cones.Nonnegative(2)]}


def out_of_range(form):
    return form(([1.0, 1.0], [0, 10**9], [0, 1, 2]), shape=(2, 2))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": [1, math.nan]}, r"c\[1\] is NaN"),
        ({"c": None}, "c must hold real numbers"),
        ({"c": ["1", "2"]}, "c must hold real numbers"),
        ({"c": [1, 1j]}, "c must hold real numbers"),
        ({"c": [1, 10**400]}, "c must hold real numbers"),
        ({"c": np.ma.array([1, 1], mask=[0, 1])}, "a value is missing"),
        ({"c": np.eye(2)}, "must be a vector"),
        ({"c": [1]}, "A is 2 × 2, but must be 2 × 1"),
        ({"b": [0, -math.inf]}, r"b\[1\] is -Inf"),
        ({"A": None}, "A is nil"),
        ({"A": [1, 1]}, "must be a matrix"),
        ({"A": [[1, 1], [1]]}, "A must hold real numbers"),
        ({"A": [[1, math.inf], [0, 1]]}, r"A\[0, 1\] is \+Inf"),
        ({"A": sp.eye_array(2) * 1j}, "A must hold real numbers"),
        ({"A": sp.csc_array((2**40, 2))}, "must be 2 × 2"),
        ({"A": out_of_range(sp.csr_array)}, "storage of A"),
        ({"A": out_of_range(sp.csc_array)}, "storage of A"),
        ({"P": [[1, 2], [3, 9]]}, "symmetric"),
        ({"P": -np.eye(2)}, "semidefinite|convex"),
        ({"constant": math.nan}, "constant is nan"),
        ({"cones": []}, "the cones have 0 rows"),
        ({"cones": cones.Zero(2)}, "must be a list"),
        ({"cones": [cones.Exponential]}, "not an instance"),
        ({"cones": [cones.Cone()]}, "not a built-in cone"),
        ({"cones": [cones.PSD(2**62)]}, "too large"),
        ({"cones": [cones.Power(1.5)]}, "between 0 and 1"),
        ({"cones": [cones.GenPower([0.5], 1)]}, "sum to 0.5"),
        ({"warm_start": [1, 1]}, "must be a Solution"),
        ({"warm_start": ([1], [1], [1])}, "lengths 1, 1 and 1"),
        ({"method": "simplex"}, "the methods are: hsd"),
        ({"tol": 0}, "must be positive"),
        ({"tol": 2}, "between 0 and 1"),
        ({"max_iter": 0}, "whole number"),
        ({"max_iter": 2**70}, "whole number"),
        ({"threads": -1}, "whole number"),
        ({"time_limit": math.nan}, "finite number"),
        ({"max_memory": "plenty"}, "plenty"),
        ({"max_memory": 1}, "memory"),
    ],
)
def test_solve(change, message):
    with pytest.raises(ValueError, match=message):
        dikin.solve(**GOOD | change)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (cones.Zero, [-1], "Zero's dim is -1"),
        (cones.PSD, [2.5], "whole number"),
        (cones.Power, [math.nan], "finite number"),
        (cones.GenPower, [0.5, 1], "must be a vector"),
        (dikin.svec, [[[1, 2]]], "must be square"),
        (dikin.smat, [[1, 2]], "2 entries"),
    ],
)
def test_parts(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


def test_unknown_setting():
    with pytest.raises(TypeError, match=r"'max_iters'; the settings are: .*max_iter"):
        dikin.solve(**GOOD, max_iters=5)
