"""The settings and the command line that the Python peers share.

wide: a (30, 200) strategy with Cauchy steps on Rastrigin's function of 30 variables.
many: soft selection among 20 individuals on two peaks, starting on the lower one.
cma: CMA-ES on Rosenbrock's function of 10 variables.
formula: SNES on a function of 30 variables that esgpu is given as text.
ellipsoid10, ellipsoid40, ellipsoid100: CMA-ES on a rotated ellipsoid of so many variables.
"""
import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

DIM, PARENTS, OFFSPRING = 30, 30, 200
EDGE, FIRST_SIGMA, SIGMA_FLOOR = 5.12, 3.0, 2.5e-4
TAU_SHARED, TAU_OWN = (2 * DIM) ** -0.5, (2 * DIM**0.5) ** -0.5

POPULATION, SIGMA, LOWER_PEAK = 20, 0.05, 2.3
LIFT = POPULATION**-2.0  # the weight of the least fit individual

CMA_DIM, CMA_EDGE, FORMULA_EDGE = 10, 30.0, 5.0
POINTS = {"wide": OFFSPRING, "many": POPULATION, "cma": 10, "formula": 14}  # in a generation
ELLIPSOIDS = {f"ellipsoid{dim}": dim for dim in (10, 40, 100)}
POINTS |= {name: 4 + int(3 * np.log(dim)) for name, dim in ELLIPSOIDS.items()}
UNTIMED = [0]  # nanoseconds that a peer asks to have left out


def ellipsoid_axes(dim: int) -> Any:
    """Return the matrix whose product with a point has the ellipsoid's value as its squared length."""
    rotation, _ = np.linalg.qr(np.random.default_rng(dim).standard_normal((dim, dim)))
    return rotation * np.logspace(0, 3, dim)


def on_ellipsoids(job: Callable[[str, int, int], float]) -> dict[str, Any]:
    return {name: partial(job, name) for name in ELLIPSOIDS}


def main(whole_warm_up: bool = False, **workloads: Callable[[int, int], float]) -> None:
    """Print a workload's mean result and its nanoseconds per evaluation."""
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("workload", choices=workloads)
    parser.add_argument("runs", type=int)
    parser.add_argument("generations", type=int)
    args = parser.parse_args()

    job = workloads[args.workload]
    # This keeps compilation out of the timing. JAX compiles for each size.
    job(*((args.runs, args.generations) if whole_warm_up else (1, 1)))
    UNTIMED[0] = 0
    start = time.perf_counter_ns()
    result = job(args.runs, args.generations)
    elapsed = time.perf_counter_ns() - start - UNTIMED[0]
    evaluations = args.runs * args.generations * POINTS[args.workload]
    print(f"{result:.6g} {elapsed / evaluations:.2f}")
