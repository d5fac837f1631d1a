"""Compares `esgpu tune` with a Latin hypercube of five times the runs, and with Optuna's TPE.

Every method tunes on five instances of some BBOB functions. The setting that it chooses is then
scored on 60 other instances, by the mean of log10(max(error, 1e-8)). Lower is better.
"""

import argparse
import csv
import importlib.util
import io
import math
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple


class Range(NamedTuple):
    low: float
    high: float
    log: bool = False
    whole: bool = False


Space = dict[str, Range | list[str]]
Setting = dict[str, str]

SPACES: dict[str, Space] = {
    "de": {
        "population": Range(5, 200, log=True, whole=True),
        "differential-weight": Range(0.1, 1.2),
        "crossover-rate": Range(0, 1),
        "base": ["rand", "best", "current-to-best"],
    },
    "pso": {
        "population": Range(5, 200, log=True, whole=True),
        "inertia": Range(0.1, 1),
        "cognitive": Range(0, 3),
        "social": Range(0, 3),
        "velocity-limit": Range(0.01, 1, log=True),
    },
}
INSTANCES = 5


class Comparison:
    def __init__(self, options: argparse.Namespace, algorithm: str) -> None:
        self.esgpu: str = options.esgpu
        self.budget: int = options.budget
        self.space = SPACES[algorithm]
        functions = [f"bbob-{number}" for number in options.functions.split(",")]
        self.functions = len(functions)
        self.flags = [
            *("--algorithm", algorithm, "--function", ",".join(functions), "--dim", str(options.dim)),
            *("--evaluations", "1000n", "--target-error", "1e-8", "--backend", "cpu"),
        ]
        self.ranges = [f"--{name}={flag_of(values)}" for name, values in self.space.items()]

    def table(self, *arguments: str) -> list[Setting]:
        done = subprocess.run([self.esgpu, *arguments], check=True, capture_output=True, text=True)
        return list(csv.DictReader(io.StringIO(done.stdout)))

    def runs(self, *flags: str) -> list[Setting]:
        with tempfile.TemporaryDirectory() as folder:
            self.table("run", *self.flags, "--runs=1", *flags, "--out", folder)
            return self.table("export", folder, "--columns=error")

    def score(self, setting: Setting, instances: str, seed: int) -> float:
        flags = [f"--{name}={value}" for name, value in setting.items()]
        return mean_score(self.runs(*flags, f"--instance={instances}", f"--seed={seed}"))

    def held_out(self, setting: Setting) -> float:
        return self.score(setting, "1001:1060", 1001)

    def tune(self, seed: int) -> Setting:
        with tempfile.TemporaryDirectory() as folder:
            study = Path(folder, "study.toml")
            study.write_text(f'instance = "1:{INSTANCES}"\nseed = {seed}\nsample-seed = {seed}\n')
            options = ["--budget", str(self.budget), "--out", f"{folder}/tuned", "--format=csv"]
            best = self.table("tune", str(study), *self.flags, *self.ranges, *options)[0]
        return {name: best[name] for name in self.space}

    def latin(self, seed: int, instances: int) -> Setting:
        points = 5 * self.budget // (instances * self.functions)
        sample = [f"--samples={points}", "--sampling=latin", f"--sample-seed={seed}", f"--seed={seed}"]
        by_setting: dict[tuple[str, ...], list[Setting]] = {}
        for run in self.runs(*self.ranges, *sample, f"--instance=1:{instances}"):
            by_setting.setdefault(tuple(run[name] for name in self.space), []).append(run)
        best = min(by_setting, key=lambda values: mean_score(by_setting[values]))
        return dict(zip(self.space, best, strict=True))

    def tpe(self, seed: int, instances: int) -> Setting:
        import optuna

        optuna.logging.set_verbosity(optuna.logging.WARNING)

        def objective(trial: optuna.Trial) -> float:
            setting = {name: suggest(trial, name, values) for name, values in self.space.items()}
            return self.score(setting, f"1:{instances}", seed)

        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
        study.optimize(objective, n_trials=self.budget // (instances * self.functions))
        return {name: str(value) for name, value in study.best_params.items()}


def mean_score(runs: list[Setting]) -> float:
    return statistics.fmean(math.log10(max(float(run["error"]), 1e-8)) for run in runs)


def flag_of(values: Range | list[str]) -> str:
    if isinstance(values, Range):
        return f"{'log:' if values.log else ''}{values.low}..{values.high}"
    return ",".join(values)


def suggest(trial: Any, name: str, values: Range | list[str]) -> str:
    if not isinstance(values, Range):
        return str(trial.suggest_categorical(name, values))
    if values.whole:
        return str(trial.suggest_int(name, int(values.low), int(values.high), log=values.log))
    return str(trial.suggest_float(name, values.low, values.high, log=values.log))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--esgpu", default="bin/esgpu")
    parser.add_argument("--functions", default="2,7,9,13,17,22")
    parser.add_argument("--dim", type=int, default=5)
    parser.add_argument("--budget", type=int, default=3000)
    parser.add_argument("--seeds", type=int, default=20)
    options = parser.parse_args()
    if not (has_optuna := importlib.util.find_spec("optuna") is not None):
        print("Skipped Optuna, which this Python lacks.\n")
    print("| algorithm | method | held-out score | standard error |\n|---|---|--:|--:|")
    for algorithm in SPACES:
        c = Comparison(options, algorithm)
        print(f"| {algorithm} | defaults | {c.held_out({}):.2f} | |")
        seeds = range(1, options.seeds + 1)
        chosen = {"esgpu tune": [c.tune(seed) for seed in seeds]}
        for instances in (2, INSTANCES):
            each = f"{instances * c.functions} runs a setting"
            chosen[f"Latin hypercube, five times the runs, {each}"] = [c.latin(seed, instances) for seed in seeds]
            if has_optuna:
                chosen[f"Optuna's TPE, {each}"] = [c.tpe(seed, instances) for seed in seeds]
        for method, settings in chosen.items():
            scores = [c.held_out(setting) for setting in settings]
            error = statistics.stdev(scores) / math.sqrt(len(scores))
            print(f"| {algorithm} | {method} | {statistics.fmean(scores):.2f} | {error:.2f} |", flush=True)


if __name__ == "__main__":
    main()
