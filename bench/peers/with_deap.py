"""The wide workload from DEAP's stock parts.

DEAP has no Cauchy mutation, so its log-normal Gaussian one stands in: the time compares, the result doesn't.
"""
import random

from deap import algorithms, base, benchmarks, creator, tools

from workloads import DIM, EDGE, FIRST_SIGMA, OFFSPRING, PARENTS, main

creator.create("Value", base.Fitness, weights=(-1.0,))
creator.create("Point", list, fitness=creator.Value, strategy=None)


def wide(runs: int, generations: int) -> float:
    toolbox, total = base.Toolbox(), 0.0
    toolbox.register("mutate", tools.mutESLogNormal, c=1.0, indpb=1.0)
    toolbox.register("select", tools.selBest)
    toolbox.register("evaluate", benchmarks.rastrigin)
    for _ in range(runs):
        population = [creator.Point(random.uniform(-EDGE, EDGE) for _ in range(DIM)) for _ in range(PARENTS)]
        for point in population:
            point.strategy = [FIRST_SIGMA] * DIM
        population, _ = algorithms.eaMuCommaLambda(
            population, toolbox, PARENTS, OFFSPRING, cxpb=0, mutpb=1, ngen=generations, verbose=False)
        total += population[0].fitness.values[0]
    return total / runs


if __name__ == "__main__":
    main(wide=wide)
