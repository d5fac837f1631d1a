"""The workloads that evosax has algorithms for, in float64, with all runs and generations in one compiled call.

JAX_PLATFORMS chooses the device.
"""
from collections.abc import Callable
from functools import cache
from typing import Any

import jax
import jax.numpy as jnp
from evosax.algorithms import CMA_ES, SNES

from workloads import CMA_DIM, CMA_EDGE, DIM, ELLIPSOIDS, FORMULA_EDGE, POINTS, ellipsoid_axes, main, on_ellipsoids

jax.config.update("jax_enable_x64", True)


def rosenbrock(x: Any) -> Any:
    return (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (x[:, :-1] - 1) ** 2).sum(1)


def ripples(x: Any) -> Any:
    return ((x - jnp.arange(1, DIM + 1) / DIM) ** 2 * (2 + jnp.sin(3 * x))).sum(1)


@cache
def compiled(algorithm: Any, objective: Callable[[Any], Any], points: int, dim: int, edge: float, steps: int) -> Any:
    es = algorithm(population_size=points, solution=jnp.zeros(dim))
    params = es.default_params.replace(std_init=0.6 * edge)

    def generation(state: Any, key: Any) -> tuple[Any, None]:
        ask, tell = jax.random.split(key)
        x, state = es.ask(ask, state, params)
        return es.tell(tell, x, objective(x), state, params)[0], None

    def run(key: Any) -> Any:
        start, init, rest = jax.random.split(key, 3)
        state = es.init(init, jax.random.uniform(start, (dim,), minval=-edge, maxval=edge), params)
        return jax.lax.scan(generation, state, jax.random.split(rest, steps))[0].best_fitness

    return jax.jit(jax.vmap(run))


def cma(runs: int, generations: int) -> float:
    job = compiled(CMA_ES, rosenbrock, POINTS["cma"], CMA_DIM, CMA_EDGE, generations)
    return float(job(jax.random.split(jax.random.key(1), runs)).mean())


def formula(runs: int, generations: int) -> float:
    job = compiled(SNES, ripples, POINTS["formula"], DIM, FORMULA_EDGE, generations)
    return float(job(jax.random.split(jax.random.key(1), runs)).mean())


@cache
def ellipsoid(dim: int) -> Callable[[Any], Any]:
    axes = jnp.asarray(ellipsoid_axes(dim))
    return lambda x: ((x @ axes) ** 2).sum(1)


def cma_on_ellipsoid(name: str, runs: int, generations: int) -> float:
    job = compiled(CMA_ES, ellipsoid(ELLIPSOIDS[name]), POINTS[name], ELLIPSOIDS[name], 5.0, generations)
    return float(job(jax.random.split(jax.random.key(1), runs)).mean())


if __name__ == "__main__":
    main(whole_warm_up=True, cma=cma, formula=formula, **on_ellipsoids(cma_on_ellipsoid))
