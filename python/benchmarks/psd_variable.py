"""Times min ⟨C, X⟩ over X ⪰ 0 with a unit diagonal, through CVXPY and from an SDPA file.

Prints the median solver time of each way, and the peak memory of this process after its first solve.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import cvxpy as cp
import numpy as np

from dikin.cvxpy import DIKIN


def write_sdpa(path, C):
    """SDPA's dual is max ⟨F₀, X⟩ subject to ⟨Fᵢ, X⟩ = cᵢ, so F₀ = −C and the objective is negated."""
    n = len(C)
    lines = [str(n), "1", str(n), " ".join(["1"] * n)]
    lines += [f"0 1 {i + 1} {j + 1} {-C[i, j]:.17g}" for i in range(n) for j in range(i, n)]
    lines += [f"{i} 1 {i} {i} 1" for i in range(1, n + 1)]
    path.write_text("\n".join(lines) + "\n")


def through_cvxpy(C, threads):
    X = cp.Variable(C.shape, PSD=True)
    problem = cp.Problem(cp.Minimize(cp.trace(C @ X)), [cp.diag(X) == 1])
    problem.solve(solver=DIKIN(), threads=threads)
    stats = problem.solver_stats
    return stats.solve_time, stats.num_iters, problem.value, problem.status


def from_file(command, path, threads):
    arguments = [command, "solve", path, "--json", "--quiet", f"--threads={threads}"]
    result = json.loads(subprocess.check_output(arguments))
    return result["seconds"], result["iterations"], -result["objective"], result["status"]


def peak_megabytes():
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def report(way, runs):
    seconds = statistics.median(run[0] for run in runs)
    _, iterations, objective, status = runs[0]
    print(f"{way:6} {seconds:7.3f} s  {iterations} iterations  {status}  {objective:.9g}")
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of the dikin command, built with the same back end")
    parser.add_argument("--order", type=int, default=300)
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()

    G = np.random.default_rng(0).normal(size=(options.order, options.order))
    C = (G + G.T) / 2
    modelled = [through_cvxpy(C, options.threads)]
    peak = peak_megabytes()
    modelled += [through_cvxpy(C, options.threads) for _ in range(options.repeats - 1)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.dat-s")
        write_sdpa(path, C)
        filed = [from_file(options.command, path, options.threads) for _ in range(options.repeats)]
    ratio = report("CVXPY", modelled) / report("SDPA", filed)
    print(f"ratio of the solver times {ratio:.2f}, peak memory through CVXPY {peak:.0f} MB")


if __name__ == "__main__":
    main()
