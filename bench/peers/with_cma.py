"""The ellipsoids with pycma, which is given each generation's values in one call."""
import cma
import numpy as np

from workloads import ELLIPSOIDS, ellipsoid_axes, main, on_ellipsoids


def minimise(name: str, runs: int, generations: int) -> float:
    dim = ELLIPSOIDS[name]
    axes, total = ellipsoid_axes(dim), 0.0
    for run in range(runs):
        start = np.random.default_rng(run).uniform(-5, 5, dim)
        search = cma.CMAEvolutionStrategy(start, 3, {"seed": run + 1, "verbose": -9})
        for _ in range(generations):
            points = search.ask()
            search.tell(points, np.square(np.asarray(points) @ axes).sum(1).tolist())
        total += search.best.f
    return total / runs


if __name__ == "__main__":
    main(**on_ellipsoids(minimise))
