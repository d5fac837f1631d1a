"""The workloads as scalar loops compiled by Numba, one run after another."""
import math

import numba
import numpy as np

from workloads import (
    DIM,
    EDGE,
    FIRST_SIGMA,
    LIFT,
    LOWER_PEAK,
    OFFSPRING,
    PARENTS,
    POPULATION,
    SIGMA,
    SIGMA_FLOOR,
    TAU_OWN,
    TAU_SHARED,
    main,
)


@numba.njit(fastmath=True, cache=True)
def wide(runs: int, generations: int) -> float:
    total = 0.0
    child_x, child_sigma, values = np.empty((OFFSPRING, DIM)), np.empty((OFFSPRING, DIM)), np.empty(OFFSPRING)
    for _ in range(runs):
        x, sigma = np.random.uniform(-EDGE, EDGE, (PARENTS, DIM)), np.full((PARENTS, DIM), FIRST_SIGMA)
        for _ in range(generations):
            for k in range(OFFSPRING):
                parent, shared, value = np.random.randint(PARENTS), TAU_SHARED * np.random.randn(), 0.0
                for j in range(DIM):
                    step = sigma[parent, j] * math.tan(math.pi * (np.random.random() - 0.5))
                    v = child_x[k, j] = min(EDGE, max(-EDGE, x[parent, j] + step))
                    factor = math.exp(shared + TAU_OWN * np.random.randn())
                    child_sigma[k, j] = max(SIGMA_FLOOR, sigma[parent, j] * factor)
                    value += v * v - 10 * math.cos(2 * math.pi * v) + 10
                values[k] = value
            kept = np.argsort(values)[:PARENTS]
            x, sigma = child_x[kept], child_sigma[kept]
        total += values.min()
    return total / runs


@numba.njit(fastmath=True, cache=True)
def many(runs: int, generations: int) -> float:
    total, values, children = 0.0, np.empty(POPULATION), np.empty((POPULATION, 2))
    for _ in range(runs):
        x, best = np.array([LOWER_PEAK, 0]) + SIGMA * np.random.randn(POPULATION, 2), 0.0
        for _ in range(generations):
            for k in range(POPULATION):
                a, b = x[k, 0], x[k, 1]
                values[k] = math.exp(-a * a - b * b) + 0.5 * math.exp(-(a - LOWER_PEAK) ** 2 - b * b)
            best, wheel = max(best, values.max()), np.cumsum(values - values.min() + LIFT)
            for k in range(POPULATION):
                parent = np.searchsorted(wheel, np.random.random() * wheel[-1])
                for j in range(2):
                    children[k, j] = x[parent, j] + SIGMA * np.random.randn()
            x, children = children, x
        total += best
    return total / runs


if __name__ == "__main__":
    main(wide=wide, many=many)
