"""CVXPY's own tests of a solver, called from the installed CVXPY."""

import pytest
from cvxpy.tests import solver_test_helpers as helpers

from dikin.cvxpy import DIKIN

NEED_NATIVE_BOUNDS = {"test_lp_bound_attr", "test_qp_bound_attr"}
# This one imports the solver SDPA, so its problem has a test of its own below.
NEEDS_SDPA = "test_lp_7"

CASES = {
    name: getattr(suite, name)
    for title, suite in vars(helpers).items()
    if title.startswith("StandardTest")
    for name in vars(suite)
    if name.startswith("test_") and not name.startswith("test_mi_")
    if name not in {*NEED_NATIVE_BOUNDS, NEEDS_SDPA}
}


def test_the_cases_are_found():
    assert len(CASES) >= 32


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    CASES[name](DIKIN())


def test_lp_7():
    case = helpers.lp_7()
    case.solve(DIKIN())
    case.verify_objective(places=4)
