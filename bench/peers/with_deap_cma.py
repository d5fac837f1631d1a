"""DEAP's CMA-ES, with the arguments, input and output of with_pagmo.cpp."""

import sys

import numpy as np
from deap import base, cma, creator


def main() -> None:
    name = sys.argv[1]
    runs, population, budget = map(int, sys.argv[2:5])
    target = float(sys.argv[5])
    size, bound, *entries = map(float, sys.stdin.read().split())
    dim = int(size)
    matrix = np.reshape(entries, (dim, dim))
    function = {
        "sphere": lambda x: (x**2).sum(axis=1),
        "ellipsoid": lambda x: ((x @ matrix.T) ** 2).sum(axis=1),
        "rosenbrock": lambda x: (
            100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (x[:, :-1] - 1) ** 2
        ).sum(axis=1),
    }[name]
    creator.create("Cost", base.Fitness, weights=(-1.0,))
    creator.create("Point", list, fitness=creator.Cost)

    for run in range(runs):
        np.random.seed(run)
        start = np.random.uniform(-bound, bound, dim)
        strategy = cma.Strategy(start, 0.3 * 2 * bound, lambda_=population)
        spent, best = 0, np.inf
        while best > target and spent + population <= budget:
            points = strategy.generate(creator.Point)
            values = function(np.array(points))
            for point, value in zip(points, values, strict=True):
                point.fitness.values = (value,)
            strategy.update(points)
            spent, best = spent + population, min(best, values.min())
            # DEAP has no stopping rule, and breaks down in a local minimum.
            if values.max() - values.min() < 1e-12 * values.min():
                break
        print(spent, float(best))


if __name__ == "__main__":
    main()
