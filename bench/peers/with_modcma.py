"""The ellipsoids with modcma's C++ core in its fastest form, matrix adaptation. The objective's time is left out."""
import time
from typing import Any

import numpy as np
from modcma import c_maes

from workloads import ELLIPSOIDS, POINTS, UNTIMED, ellipsoid_axes, main, on_ellipsoids


def minimise(name: str, runs: int, generations: int) -> float:
    dim = ELLIPSOIDS[name]
    axes, total = ellipsoid_axes(dim), 0.0

    def objective(point: Any) -> float:
        start = time.perf_counter_ns()
        value = float(np.square(point @ axes).sum())
        UNTIMED[0] += time.perf_counter_ns() - start
        return value

    for run in range(runs):
        modules = c_maes.parameters.Modules()
        modules.matrix_adaptation = c_maes.options.MatrixAdaptationType.MATRIX
        mean = np.random.default_rng(run).uniform(-5, 5, dim)
        search = c_maes.ModularCMAES(c_maes.Settings(dim, modules, x0=mean, sigma0=3.0, lambda0=POINTS[name]))
        for _ in range(generations):
            search.step(objective)
        total += search.p.stats.global_best.y
    return total / runs


if __name__ == "__main__":
    main(**on_ellipsoids(minimise))
