"""Solve conic problems with Clarabel, ECOS or HiGHS, for the Go package beside this file.

The argument names the solver. The first line of output is its version. After that each request
is a line of JSON followed by arrays of 8-byte numbers, and so is each reply. The problem is

    minimise ½xᵀPx + cᵀx  subject to  Ax + s = b,  s ∈ K.
"""

import ctypes
import importlib
import importlib.metadata
import json
import os
import signal
import statistics
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_matrix

Vector = NDArray[np.float64]

# The residual up to which an answer without a verdict is optimal at reduced accuracy.
REDUCED_TOLERANCE = 1e-4


@dataclass
class Problem:
    cones: list[dict[str, Any]]
    p: "csc_matrix[np.float64]"  # the upper triangle
    c: Vector
    a: "csc_matrix[np.float64]"
    b: Vector
    tolerance: float
    threads: int

    def rows(self, kind: str) -> list[int]:
        """Return the rows of all the cones of a kind."""
        ends = np.cumsum([cone["Rows"] for cone in self.cones], dtype=int)
        blocks = (
            range(end - k["Rows"], end) for k, end in zip(self.cones, ends, strict=True) if k["Kind"] == kind
        )
        return [i for block in blocks for i in block]


@dataclass
class Answer:
    status: str  # Dikin's name
    words: str  # the solver's own
    iterations: int = 0
    vectors: list[Any] = field(default_factory=list)  # x, s and z, or none


# A solver is given a problem, and returns the call to time and a reader of what that call returns.
Prepared = tuple[Callable[[], Any], Callable[[Any], Answer]]


def with_clarabel(clarabel: Any, problem: Problem, tuned: bool = False) -> Prepared:
    makers: dict[str, Callable[[dict[str, Any]], Any]] = {
        "zero": lambda k: clarabel.ZeroConeT(k["Rows"]),
        "nonnegative": lambda k: clarabel.NonnegativeConeT(k["Rows"]),
        "second-order": lambda k: clarabel.SecondOrderConeT(k["Rows"]),
        "semidefinite": lambda k: clarabel.PSDTriangleConeT(k["Order"]),
        "exponential": lambda k: clarabel.ExponentialConeT(),
        "power": lambda k: clarabel.PowerConeT(k["Alpha"][0]),
        "generalised power": lambda k: clarabel.GenPowerConeT(k["Alpha"], k["Rows"] - len(k["Alpha"])),
    }
    statuses = {
        "Solved": "optimal",
        "PrimalInfeasible": "primal_infeasible",
        "DualInfeasible": "dual_infeasible",
        "AlmostSolved": "almost_optimal",
        "AlmostPrimalInfeasible": "almost_primal_infeasible",
        "AlmostDualInfeasible": "almost_dual_infeasible",
    }
    cones = [makers[cone["Kind"]](cone) for cone in problem.cones]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, problem.threads
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = problem.tolerance
    if tuned:  # Keep the primal-dual scaling of nonsymmetric cones through shorter steps.
        settings.min_switch_step_length = 1e-3

    def call() -> Any:
        return clarabel.DefaultSolver(problem.p, problem.c, problem.a, problem.b, cones, settings).solve()

    def read(result: Any) -> Answer:
        words = str(result.status)
        return Answer(
            statuses.get(words, "unknown"), words, result.iterations, [result.x, result.s, result.z]
        )

    return call, read


def with_ecos(ecos: Any, problem: Problem) -> Prepared:
    statuses = {0: "optimal", 1: "primal_infeasible", 2: "dual_infeasible"}
    statuses |= {code + 10: "almost_" + name for code, name in statuses.items()}
    equal, linear, exponential = (problem.rows(kind) for kind in ("zero", "nonnegative", "exponential"))
    # ECOS orders an exponential cone as (x, z, y).
    exponential[1::3], exponential[2::3] = exponential[2::3], exponential[1::3]
    conic = linear + problem.rows("second-order") + exponential
    sizes = [cone["Rows"] for cone in problem.cones if cone["Kind"] == "second-order"]
    dims = {"l": len(linear), "q": sizes, "e": len(exponential) // 3}
    g, h = problem.a[conic, :].sorted_indices(), problem.b[conic]
    a, b = (problem.a[equal, :].sorted_indices(), problem.b[equal]) if equal else (None, None)
    tolerances = dict.fromkeys(("feastol", "abstol", "reltol"), problem.tolerance)

    def call() -> Any:
        return ecos.solve(problem.c, g, h, dims, a, b, verbose=False, **tolerances)

    def read(result: Any) -> Answer:
        info, s, z = result["info"], np.zeros_like(problem.b), np.zeros_like(problem.b)
        s[conic], z[conic], z[equal] = result["s"], result["z"], result["y"]
        status = statuses.get(info["exitFlag"], "unknown")
        return Answer(status, info["infostring"], info["iter"], [result["x"], s, z])

    return call, read


class Ranges:
    """Linear constraints as an MPS file states them: bounds on x, and ranges on the rows that are kept.

    The limits of the n variables come first, then those of the rows.
    """

    def __init__(self, problem: Problem) -> None:
        a, n, equal = problem.a.tocsr(), len(problem.c), set(problem.rows("zero"))
        self.kept: list[int] = []
        self.lower, self.upper = np.full(n + len(problem.b), -np.inf), np.full(n + len(problem.b), np.inf)
        self.source: dict[tuple[int, bool], tuple[int, float]] = {}  # the row and its factor behind a limit
        opposite = None
        for i, b in enumerate(problem.b):
            entries = slice(a.indptr[i], a.indptr[i + 1])
            columns, values = a.indices[entries].tolist(), a.data[entries]
            if len(columns) == 1:
                target, factor = columns[0], values[0]
            elif (columns, values.tolist()) == opposite:
                target, factor = n + len(self.kept) - 1, -1.0
            else:
                target, factor, opposite = n + len(self.kept), 1.0, (columns, (-values).tolist())
                self.kept.append(i)
            if (factor > 0 or i in equal) and b / factor < self.upper[target]:
                self.upper[target], self.source[target, True] = b / factor, (i, factor)
            if (factor < 0 or i in equal) and b / factor > self.lower[target]:
                self.lower[target], self.source[target, False] = b / factor, (i, factor)

    def multipliers(self, duals: list[float], rows: int) -> Vector:
        """Return z for the dual values of the limits, which are negative at an upper one."""
        z = np.zeros(rows)
        for (target, upper), (i, factor) in self.source.items():
            if (duals[target] < 0) == upper:
                z[i] = -duals[target] / factor
        return z


def with_highs(highspy: Any, problem: Problem, solver: str) -> Prepared:
    ranges, model = Ranges(problem), highspy.HighsModel()
    a, lp = problem.a[ranges.kept, :].sorted_indices(), model.lp_
    m, n = a.shape
    lp.num_row_, lp.num_col_, lp.col_cost_ = m, n, problem.c
    lp.col_lower_, lp.row_lower_ = ranges.lower[:n], ranges.lower[n : n + m]
    lp.col_upper_, lp.row_upper_ = ranges.upper[:n], ranges.upper[n : n + m]
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = a.indptr, a.indices, a.data
    if problem.p.nnz:
        lower, hessian = problem.p.T.tocsc(), model.hessian_
        hessian.dim_, hessian.start_, hessian.index_, hessian.value_ = (
            n,
            lower.indptr,
            lower.indices,
            lower.data,
        )
    options = {"output_flag": False, "solver": solver, "run_crossover": "off", "threads": problem.threads}
    for name in ("ipm_optimality", "primal_feasibility", "dual_feasibility"):
        options[name + "_tolerance"] = problem.tolerance

    def call() -> Any:
        highs = highspy.Highs()
        for name, value in options.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS refuses {name} = {value}")
        highs.passModel(model)
        highs.run()
        return highs

    def read(highs: Any) -> Answer:
        words, info, point = (
            highs.modelStatusToString(highs.getModelStatus()),
            highs.getInfo(),
            highs.getSolution(),
        )
        statuses = {"Optimal": "optimal", "Infeasible": "primal_infeasible", "Unbounded": "dual_infeasible"}
        answer = Answer(statuses.get(words, "unknown"), words, info.ipm_iteration_count)
        # Postsolve can spoil the dual values, and so the status. A feasible point is then enough.
        if (
            words == "Unknown"
            and point.value_valid
            and 0 <= info.max_relative_primal_infeasibility <= REDUCED_TOLERANCE
        ):
            answer.status = "almost_optimal"
        if answer.status.endswith("optimal"):
            x = np.array(point.col_value)
            s = np.maximum(problem.b - problem.a @ x, 0)
            s[problem.rows("zero")] = 0
            answer.vectors = [x, s, ranges.multipliers(point.col_dual + point.row_dual, len(s))]
        return answer

    return call, read


SOLVERS: dict[str, tuple[str, Callable[[Any, Problem], Prepared]]] = {
    "clarabel": ("clarabel", with_clarabel),
    "clarabel-tuned": ("clarabel", lambda clarabel, problem: with_clarabel(clarabel, problem, tuned=True)),
    "ecos": ("ecos", with_ecos),
    "highs-ipx": ("highspy", lambda highspy, problem: with_highs(highspy, problem, "ipx")),
    "highs-hipo": ("highspy", lambda highspy, problem: with_highs(highspy, problem, "hipo")),
}


def peak_bytes() -> int:
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) << 10


def measure(call: Callable[[], Any], min_time: float) -> tuple[Any, dict[str, float]]:
    """Repeat a call for min_time; return its last result, its median times and its first growth in memory."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    wall: list[float] = []
    cpu: list[float] = []
    before, begin = peak_bytes(), time.perf_counter()
    while not wall or time.perf_counter() - begin < min_time:
        result = None  # Freeing the last one is not part of the next call.
        cpu_start, start = time.process_time(), time.perf_counter()
        result = call()
        wall.append(time.perf_counter() - start)
        cpu.append(time.process_time() - cpu_start)
        if len(wall) == 1:
            growth = peak_bytes() - before
    seconds, cpu_seconds = (statistics.median(times[1:] or times) for times in (wall, cpu))
    return result, {"Seconds": seconds, "CPUSeconds": cpu_seconds, "PeakBytes": growth}


def read_problem(header: dict[str, Any], source: BinaryIO) -> Problem:
    m, n = header["Rows"], header["Columns"]

    def array(count: int, kind: str) -> NDArray[Any]:
        return np.frombuffer(source.read(8 * count), kind).copy()

    def matrix(rows: int) -> "csc_matrix[np.float64]":
        start = array(n + 1, "<i8")
        index = array(start[-1], "<i8")
        return csc_matrix((array(start[-1], "<f8"), index, start), shape=(rows, n))

    p, c, a, b = matrix(n), array(n, "<f8"), matrix(m), array(m, "<f8")
    return Problem(header["Cones"] or [], p, c, a, b, header["Tolerance"], header["Threads"])


def answer_request(prepare: Callable[[Problem], Prepared], source: BinaryIO, sink: BinaryIO) -> bool:
    """Answer one request, and return whether it was timed."""
    if not (line := source.readline()):
        sys.exit(1)
    header = json.loads(line)
    call, read = prepare(read_problem(header, source))
    timed: bool = header["MinSeconds"] > 0
    try:
        result, cost = measure(call, header["MinSeconds"]) if timed else (call(), {})
    except BaseException as error:  # A panic in Rust is no Exception.
        answer, cost = Answer("unknown", f"{type(error).__name__}: {error}"), {}
    else:
        answer = read(result)
    reply = {"Status": answer.status, "Words": answer.words, "Iterations": answer.iterations}
    reply["EitherInfeasible"] = answer.words == "Primal infeasible or unbounded"
    sink.write(json.dumps(reply | cost | {"HasVectors": bool(answer.vectors)}).encode() + b"\n")
    for vector in answer.vectors:
        sink.write(np.asarray(vector, "<f8").tobytes())
    sink.flush()
    return timed


def main(solver: str) -> None:
    """Give each timed request a new process, which has its own peak memory and need import nothing."""
    sink = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Nothing that a solver prints may reach the replies.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    package, prepare = SOLVERS[solver]
    module, libc = importlib.import_module(package), ctypes.CDLL(None)
    if package == "clarabel":
        module.force_load_blas_lapack()
    sink.write(importlib.metadata.version(package).encode() + b"\n")
    sink.flush()
    while os.fork() != 0:
        if code := os.waitstatus_to_exitcode(os.wait()[1]):
            sys.exit(signal.strsignal(-code) if code < 0 else code)
    libc.prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG: end when the parent is stopped.
    while not answer_request(lambda problem: prepare(module, problem), sys.stdin.buffer, sink):
        pass
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
