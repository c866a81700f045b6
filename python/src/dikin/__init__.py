"""Dikin, a conic and convex optimisation solver.

`solve` takes a problem in the standard form, over the sets of `dikin.cones`. `qap` bounds a
quadratic assignment problem. `dikin.cvxpy` has the solver for CVXPY.
"""

from importlib import metadata

from dikin import cones
from dikin._qap import QAPResult, qap
from dikin._settings import Settings
from dikin._solve import Iterate, Solution, Status, methods, solve
from dikin._triangle import smat, svec

__version__ = metadata.version("dikin")

__all__ = [
    "Iterate",
    "QAPResult",
    "Settings",
    "Solution",
    "Status",
    "cones",
    "methods",
    "qap",
    "smat",
    "solve",
    "svec",
]
