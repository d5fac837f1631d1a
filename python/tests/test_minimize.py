import math
import os
import traceback

import esgpu
import numpy as np
import pytest
import scipy.optimize as so

BOX = [(-5, 5)] * 2


def bowl(x, centre=1.0):
    """Only additions and products, so that a formula has the same bits. x may hold columns of points."""
    return (x[0] - centre) * (x[0] - centre) + x[1] * x[1]


@pytest.mark.parametrize("algorithm", ["cma", "de", "fes", "portfolio"])
@pytest.mark.parametrize("how", [{}, {"vectorized": True}, {"workers": 2}, {"workers": map}])
def test_results_have_the_commands_bits(command, algorithm, how):
    flags = f"--algorithm {algorithm} --lower -5 --upper 5 --evaluations 600 --seed 7 --runs 1 --format csv"
    (want,) = command(f"run --formula (x1-2)*(x1-2)+x2*x2 {flags}")
    got = esgpu.minimize(bowl, args=(2.0,), bounds=BOX, algorithm=algorithm, maxfev=600, seed=7, **how)
    assert got.fun == float(want["best"])
    assert got.x.tolist() == [float(text) for text in want["x"].split()]
    assert (got.nfev, got.nit, got.stop) == (int(want["evaluations"]), int(want["generations"]), want["stop"])


def test_the_defaults_solve_a_sphere():
    calls = []
    best = esgpu.minimize(lambda x: calls.append(1) or float(x @ x), bounds=[(-5, 5)] * 10)
    assert best.success and best.fun < 1e-12 and best.x.shape == (10,) and best.nfev == len(calls)


def test_a_result_that_is_unsettled_says_so():
    best = esgpu.minimize(so.rosen, bounds=[(-5, 5)] * 10, evaluations=500)
    assert not best.success and "still improving" in best.message
    assert not esgpu.minimize(bowl, bounds=BOX, target=-1, evaluations=3000).success


@pytest.mark.parametrize("objective", [bowl, "(x1 - 1)^2 + x[2]^2"])
@pytest.mark.parametrize(
    ("given", "want"),
    [
        ({"x0": [30, 40]}, [1, 0]),
        ({"bounds": [(2, None), (None, None)]}, [2, 0]),
        ({"bounds": so.Bounds(1.5, 4), "x0": [2, 2]}, [1.5, 1.5]),
        ({"bounds": [(1.3, 5), (0.5, 5)], "integrality": [True, False]}, [2, 0.5]),
        ({"bounds": [(1.3, 5), (0.5, 5)], "integrality": True, "x0": [3.2, 3]}, [2, 1]),
        ({"bounds": BOX, "constraints": "x1 + x2 <= 0"}, [0.5, -0.5]),
        ({"bounds": BOX, "constraints": so.LinearConstraint([[1, 1]], ub=0)}, [0.5, -0.5]),
        ({"bounds": BOX, "constraints": [{"type": "eq", "fun": lambda x, c: x[0] + x[1] - c, "args": (3,)}]}, [2, 1]),
        ({"bounds": BOX, "constraints": {"type": "ineq", "fun": lambda x: [x[1] - 1, 0.5 - x[0]]}}, [0.5, 1]),
        ({"x0": [0, 1], "constraints": so.NonlinearConstraint(lambda x: x @ x, 4, 9)}, [2, 0]),
        ({"bounds": BOX, "constraints": so.LinearConstraint([[0, 1]] * 150, np.linspace(0, 2, 150))}, [1, 2]),
    ],
)
def test_bounds_integers_and_constraints(objective, given, want):
    best = esgpu.minimize(objective, evaluations=4000, **given)
    assert best.x == pytest.approx(want, abs=1e-3) and best.maxcv == 0 and best.fun == pytest.approx(bowl(best.x))


@pytest.mark.parametrize(("vectorized", "layout"), [(True, lambda x: x), ("rows", np.transpose)])
def test_vectorized_constraints(vectorized, layout):
    held = [so.LinearConstraint(np.eye(2), lb=[-9, 1]), {"type": "ineq", "fun": lambda x: 0.5 - layout(x)[0]}]
    best = esgpu.minimize(lambda x: bowl(layout(x)), bounds=BOX, constraints=held, vectorized=vectorized, maxfev=4000)
    assert best.x == pytest.approx([0.5, 1], abs=1e-4)


def test_an_infeasible_problem_is_no_success():
    with pytest.warns(esgpu.EsgpuWarning, match="no feasible point"):
        best = esgpu.minimize(bowl, bounds=BOX, constraints={"type": "ineq", "fun": lambda x: x[0] - 6}, maxfev=900)
    assert not best.success and math.isnan(best.fun) and best.maxcv == pytest.approx(1)


def test_problem_files_and_built_in_functions(examples):
    assert esgpu.minimize(examples / "tension-spring.toml").fun == pytest.approx(0.012665233, rel=1e-5)
    assert esgpu.minimize("branin").fun == pytest.approx(5 / (4 * math.pi))
    assert esgpu.minimize("-sum(i, (x[i] - n)^2)", bounds=BOX, integrality=True, maximize=True).x.tolist() == [2, 2]
    with open("can.toml", "w") as file:
        file.write('minimize = "area"\noutputs = ["volume", "area"]\nconstraints = ["volume >= 2*pi"]\n')
        file.write("[variables]\nr = [0.1, 5]\nh = [0.1, 5]\n")

    def can(x):
        return {"area": 2 * math.pi * x[0] * (x[0] + x[1]), "volume": math.pi * x[0] ** 2 * x[1]}

    for vectorized in (False, True):
        best = esgpu.minimize(can, problem="can.toml", evaluations=4000, vectorized=vectorized)
        assert best.variables == pytest.approx({"r": 1, "h": 2}, rel=1e-4)


def test_callbacks_see_the_best_so_far_and_can_stop():
    seen = []

    def watch(intermediate_result):
        seen.append(intermediate_result.fun)
        if len(seen) == 20:
            raise StopIteration

    best = esgpu.minimize(bowl, bounds=BOX, callback=watch)
    assert seen == sorted(seen, reverse=True) and best.fun == seen[-1] == bowl(best.x)
    assert (best.nfev, best.nit, best.success) == (20 * 6, 19, False)
    assert esgpu.minimize(bowl, bounds=BOX, callback=lambda xk: bowl(xk) < 1e-3).fun > 1e-7


def test_as_a_method_of_scipy():
    best = so.minimize(so.rosen, [-1.2, 1], method=esgpu.method("cma"), tol=1e-14, options={"maxfev": 5000})
    assert isinstance(best, so.OptimizeResult) and best.x == pytest.approx([1, 1], abs=1e-5) and best.nfev <= 5000
    held = so.minimize(bowl, [0, 0], (3,), esgpu.method("de", evaluations=5000), bounds=[(-1, 2), (-1, 1)])
    assert held.x == pytest.approx([2, 0], abs=1e-3)


class Broken(Exception):
    pass


def breaks(x):
    raise Broken("at the first point")


@pytest.mark.parametrize("how", [{}, {"vectorized": True}, {"workers": 2}])
def test_an_exception_comes_back_as_itself(how):
    with pytest.raises(Broken) as caught:
        esgpu.minimize(breaks, bounds=BOX, **how)
    assert "in breaks" in "".join(traceback.format_exception(caught.value))


class Diverged(Exception):
    def __init__(self, step, residual):
        super().__init__(f"at step {step}")
        self.residual, self.solver = residual, lambda: None


def test_an_exception_that_pickle_cannot_rebuild_still_comes_back_from_a_worker():
    class Local(Exception):
        pass

    def raising(error):
        def objective(x):
            raise error

        return objective

    with pytest.raises(Diverged, match="at step 3") as caught:
        esgpu.minimize(raising(Diverged(3, 0.5)), bounds=BOX, workers=2)
    assert caught.value.residual == 0.5
    with pytest.raises(RuntimeError, match="Local.*why"):
        esgpu.minimize(raising(Local("why")), bounds=BOX, workers=2)


def test_a_short_search_is_no_success():
    for seed in range(20):
        assert not esgpu.minimize(bowl, bounds=BOX, maxiter=2, seed=seed).success


def test_an_objective_may_print_and_change_its_argument(capfd):
    def untidy(x):
        value = bowl(x)
        print("chatter", os.write(1, b"1.5\n"))
        x[:] = 0
        return np.array([value])

    assert esgpu.minimize(untidy, bounds=BOX, maxfev=300).fun == esgpu.minimize(bowl, bounds=BOX, maxfev=300).fun
    assert capfd.readouterr().out.count("chatter") == 300


@pytest.mark.parametrize(
    ("objective", "given", "says"),
    [
        (bowl, {"bounds": BOX, "algorithm": "cmaes"}, "did you mean"),
        (bowl, {"bounds": BOX, "sigam": 1}, "did you mean --sigma"),
        (bowl, {"bounds": BOX, "algorithm": ["cma", "de"]}, "2 configurations"),
        (bowl, {"bounds": [(1, 0), (0, 1)]}, "lower"),
        (bowl, {"bounds": [-5, 5]}, "a pair"),
        (bowl, {"bounds": BOX, "x0": [1, 2, 3]}, "2 in bounds, 3 in x0"),
        (bowl, {"bounds": BOX, "constraints": [bowl]}, "constraint 1 is not"),
        (bowl, {"bounds": BOX, "workers": 0}, "workers"),
        (bowl, {"bounds": BOX, "maxfev": 9, "evaluations": 90}, "given twice"),
        (bowl, {}, "give"),
        (lambda x: None, {"bounds": BOX}, "real numbers"),
        (lambda x: x, {"bounds": BOX}, "one number"),
        (lambda x: x[0] + 1j, {"bounds": BOX}, "real numbers"),
        # The population is 10 too, so only a check can tell the rows from the columns.
        (lambda x: (x**2).sum(axis=1), {"bounds": [(-5, 5)] * 10, "vectorized": True}, "Each point is a column"),
        ("x1 +* 2", {"bounds": BOX}, "column 5"),
        ("x1", {"bounds": BOX, "callback": print}, "need a Python function"),
    ],
)
def test_bad_input(objective, given, says):
    with pytest.raises(ValueError, match=says):
        esgpu.minimize(objective, **given)


def test_an_optimizer_asks_for_all_runs_at_once(command):
    sizes = []
    with esgpu.Optimizer(bounds=BOX, runs=3000, generations=5) as optimizer:
        while (x := optimizer.ask()) is not None:
            assert np.array_equal(x, optimizer.ask())
            with pytest.raises(ValueError, match="needs the shape"):
                optimizer.tell([1.0])
            optimizer.tell(bowl(x.T))
            sizes.append(len(x))
    runs = command("run --formula (x1-1)*(x1-1)+x2*x2 --lower -5 --upper 5 --runs 3000 --generations 5 --format csv")
    assert sizes == [3000 * 6] * 6 and optimizer.done
    assert optimizer.result.fun == min(float(run["best"]) for run in runs)


def test_tell_may_repeat_the_points_but_not_change_them():
    with esgpu.Optimizer(bounds=BOX) as optimizer:
        x = optimizer.ask()
        with pytest.raises(ValueError, match="unchanged"):
            optimizer.tell(x[::-1], bowl(x[::-1].T))
        optimizer.tell(list(x), bowl(x.T))
        assert optimizer.result.fun == bowl(x.T).min()


def test_bounds_in_the_place_of_x0_are_named():
    with pytest.raises(ValueError, match="bounds="):
        esgpu.minimize(bowl, BOX)


def test_an_optimizer_that_is_closed_keeps_its_best():
    optimizer = esgpu.Optimizer([1, 1], maximize=True)
    x = optimizer.ask()
    optimizer.tell([math.nan, *x[1:, 0]])
    optimizer.close()
    assert optimizer.ask() is None and optimizer.result.fun == x[1:, 0].max() and not optimizer.result.success
