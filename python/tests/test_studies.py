import html
import sys
import types

import esgpu
import numpy as np
import pandas as pd
import polars as pl
import pytest


def test_run_gives_the_commands_rows(command):
    runs = esgpu.run(
        algorithm=["fes", "de"], function="ackley", dim=3, sigma=[0.5, 1], generations=9, runs=2, shift=True
    )
    want = command(
        "run --algorithm fes,de --function ackley --dim 3 --sigma 0.5,1 --generations 9 --runs 2 --shift --format csv"
    )
    assert list(runs.columns) == list(want[0]) and len(runs) == len(want) == 6
    for (_, got), row in zip(runs.iterrows(), want, strict=True):
        assert (got["algorithm"], got["run"], got["best"]) == (row["algorithm"], int(row["run"]), float(row["best"]))
        assert got["x"].tolist() == [float(text) for text in row["x"].split()]
        assert got["sigma"] == float(row["sigma"]) if row["sigma"] else np.isnan(got["sigma"])


def test_ranges_seeds_and_problem_files(examples):
    runs = esgpu.run(
        function="sphere",
        dim=range(2, 7, 2),
        seed=2**64 - 1,
        sigma={"from": 1, "to": 100, "count": 3, "log": True},
        runs=1,
        generations=1,
    )
    assert runs["dim"].unique().tolist() == [2, 4, 6] and runs["sigma"].unique().tolist() == [1, 10, 100]
    assert runs["seed"][0] == 2**64 - 1
    assert esgpu.run(problem=examples / "tension-spring.toml", runs=2, evaluations=3000)["feasible"].all()


def test_a_sweep_is_read_and_reported(examples):
    study = esgpu.sweep(examples / "compare.toml", out="results", runs=6, generations=20)
    runs, curves = study.runs, study.curves
    assert len(runs) == 8 * 6 == study.status()["stored"]
    assert curves.groupby(["algorithm", "function", "run"], sort=False)["best"].min().size == len(
        runs.groupby(["algorithm", "function", "run"])
    )
    assert curves[curves["generation"] == 20]["best"].tolist() == runs["best"].tolist()
    assert esgpu.read(study, columns=["error", "configuration"])["configuration"].max() == 7
    report = study.report(tables="csv")
    assert (
        "median" in repr(report) and report.path.name == "report.html" and (study.path / "tables/summary.csv").exists()
    )
    assert "<svg" not in report._repr_html_() and "<svg" in html.unescape(report._repr_html_())

    # The folder's own files serve too.
    assert sorted(pd.read_parquet("results/runs")["best"]) == sorted(runs["best"])
    assert pl.read_parquet("results/runs/*.parquet")["best"].sort().to_list() == sorted(runs["best"])


def test_a_python_function_in_a_study_is_asked_for_no_value_twice():
    calls = []

    def tent(x):
        calls.append(x)
        return np.abs(x).sum()

    settings = {"function": tent, "algorithm": ["de", "pso"], "dim": 2, "lower": -1, "upper": 2, "evaluations": 200}
    esgpu.sweep(out="results", runs=2, **settings)
    with pytest.warns(esgpu.EsgpuWarning, match="knows the function only by its name"):
        runs = esgpu.run(out="results", runs=3, **settings)
    assert len(calls) == runs["evaluations"].sum() == 1200 and runs["function"][0] == "python: tent"


def test_tune():
    problem = {"function": "bbob-2", "dim": 3, "evaluations": "200n"}
    tuned = esgpu.tune(
        out="tuned", budget=400, algorithm="de", population="log:4..100", base=["rand", "best"], **problem
    )
    assert tuned.best["population"] < 50 and tuned.table["label"].tolist()[-1] == "default" and "fresh" in tuned.finding
    again = esgpu.sweep(tuned.study, out="again", runs=1).runs
    assert esgpu.run(runs=1, **tuned.best, **problem)["best"][0] == again["best"][0]
    assert "elite 1" in tuned.report().text


@pytest.mark.parametrize("form", [lambda x, y: (x, y), lambda x, y: pd.DataFrame({"x": x, "y": y}).set_index("x")])
def test_a_fit_agrees_with_least_squares(form):
    x = np.linspace(0, 1, 30, dtype=np.float32)
    y = 2 + 3 * x.astype(float) + np.random.default_rng(1).normal(0, 0.1, 30)
    (b, a), covariance = np.polyfit(x.astype(float), y, 1, cov=True)
    found = esgpu.fit(form(x, y), "y = a + b*x + c", {"a": (-9, 9), "b": "log:0.1:100", "c": 0})
    assert found.parameters == pytest.approx({"a": a, "b": b, "c": 0}, rel=1e-9)
    assert found.standard_errors["b"] == pytest.approx(covariance[0, 0] ** 0.5, rel=1e-5)


def test_bad_input_has_the_commands_message():
    for call, says in {
        lambda: esgpu.run(function="rastrign"): 'did you mean "rastrigin"',
        lambda: esgpu.run(function="sphere", runs=0): "--runs: must be at least 1",
        lambda: esgpu.run(function="sphere", format="csv"): "not a setting in Python",
        lambda: esgpu.run(function="sphere", sigma=object()): "sigma takes a number",
        lambda: esgpu.sweep("missing.toml", out="results"): "missing.toml",
        lambda: esgpu.sweep(out="results", function="sphere", inertia=1): "^--inertia: not a parameter",
        lambda: esgpu.sweep({"function": "sphere"}, out="results"): "takes a path and keywords",
        lambda: esgpu.fit(([1, 2], [1, 2]), np.exp, {"a": (0, 1)}): "the model is a formula",
        lambda: esgpu.read("nowhere"): "no such folder",
        lambda: esgpu.fit({"t": [1, 2, 3], "y": [1, 2, 4]}, "y = a*x", {"a": (0, 1)}): "x",
    }.items():
        with pytest.raises(ValueError, match=says):
            call()


def test_an_unfinished_study_warns_at_the_callers_line():
    esgpu.sweep(out="results", function="sphere", dim=2, generations=2, runs=400, shard="1/2")
    with pytest.warns(esgpu.EsgpuWarning, match="unfinished") as caught:
        assert 0 < len(esgpu.read("results")) < 400
    assert caught[0].filename == __file__


def test_a_notebook_gets_a_progress_bar(monkeypatch):
    shown = []

    def display(content, **_):
        shown.append(content["text/html"])
        return types.SimpleNamespace(update=display)

    shell = types.SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    with pytest.warns(esgpu.EsgpuWarning, match="time limit"):
        esgpu.run(function="ackley", algorithm="fes", runs=1, generations=10**9, time_limit=0.5, progress=True)
    assert len(shown) > 1 and '<progress value="1.0000"' in shown[-1]


def test_a_fit_says_how_it_read_the_data():
    data = pd.DataFrame({"day": pd.date_range("2024-03-01", periods=5), "y": [1, 3, np.nan, 7, 9]})
    with pytest.warns(esgpu.EsgpuWarning, match="left out 1 of the rows"):
        found = esgpu.fit(data, "y = a + b*day", {"a": (-9, 9), "b": (-9, 9)})
    assert found.parameters == pytest.approx({"a": 1, "b": 2})
    assert "days since 2024-03-01" in repr(found) and "left out 1 of 5 rows" in repr(found)
