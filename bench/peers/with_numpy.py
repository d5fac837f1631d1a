"""The workloads in NumPy, with all runs in one array."""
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


def wide(runs: int, generations: int) -> float:
    rng, rows = np.random.default_rng(1), np.arange(runs)[:, None]
    x = rng.uniform(-EDGE, EDGE, (runs, PARENTS, DIM))
    sigma = np.full(x.shape, FIRST_SIGMA)
    for _ in range(generations):
        parents = rng.integers(PARENTS, size=(runs, OFFSPRING))
        x, sigma = x[rows, parents], sigma[rows, parents]
        x = np.clip(x + sigma * np.tan(np.pi * (rng.random(x.shape) - 0.5)), -EDGE, EDGE)
        shared = TAU_SHARED * rng.standard_normal((runs, OFFSPRING, 1))
        sigma = np.maximum(SIGMA_FLOOR, sigma * np.exp(shared + TAU_OWN * rng.standard_normal(x.shape)))
        values = (x * x - 10 * np.cos(2 * np.pi * x) + 10).sum(2)
        kept = np.argpartition(values, PARENTS, axis=1)[:, :PARENTS]
        x, sigma = x[rows, kept], sigma[rows, kept]
    return float(values.min(1).mean())


def many(runs: int, generations: int) -> float:
    rng, rows = np.random.default_rng(1), np.arange(runs)[:, None]
    x, best = np.tile([LOWER_PEAK, 0], (runs, POPULATION, 1)), np.zeros(runs)
    for _ in range(generations):
        x += SIGMA * rng.standard_normal(x.shape)
        a, b = x[..., 0], x[..., 1]
        values = np.exp(-a * a - b * b) + 0.5 * np.exp(-(a - LOWER_PEAK) ** 2 - b * b)
        best = np.maximum(best, values.max(1))
        wheel = np.cumsum(values - values.min(1, keepdims=True) + LIFT, 1)
        spins = rng.random(values.shape) * wheel[:, -1:]
        x = x[rows, (wheel[:, None, :] < spins[:, :, None]).sum(2)]
    return float(best.mean())


if __name__ == "__main__":
    main(wide=wide, many=many)
