"""Prints the figures of minionpy's L-SHADE and jSO that algos/shade_test.go expects of ours.

Each is the median, over 21 runs of 100,000 evaluations in 10 variables, of the evaluations that reach 1e-8.
"""
from collections.abc import Callable
from typing import Any

import numpy as np
from minionpy import Minimizer

DIM, BUDGET, RUNS, TARGET = 10, 100_000, 21, 1e-8
FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "ridge": lambda x: (np.cumsum(x - 1, axis=1) ** 2).sum(1),
    "rosenbrock": lambda x: (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (x[:, :-1] - 1) ** 2).sum(1),
    "rastrigin": lambda x: ((x - 1) ** 2 + 10 - 10 * np.cos(2 * np.pi * (x - 1))).sum(1),
}


def evaluations(algorithm: str, function: Callable[[Any], Any], seed: int) -> float:
    values: list[float] = []

    def objective(points: Any) -> Any:
        found = function(np.asarray(points)).tolist()
        values.extend(found)
        return found

    Minimizer(objective, [(-5, 5)] * DIM, algo=algorithm, maxevals=BUDGET, seed=seed,
              options={"x_tol": 0.0, "f_tol": 0.0, "convergence_tol": 0.0}).optimize()
    reached = np.flatnonzero(np.asarray(values) <= TARGET)
    return float(reached[0] + 1) if reached.size else np.inf


if __name__ == "__main__":
    for method in ("LSHADE", "jSO"):
        for name, f in FUNCTIONS.items():
            print(method, name, np.median([evaluations(method, f, seed) for seed in range(1, RUNS + 1)]), flush=True)
