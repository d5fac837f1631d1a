"""Puts SciPy's bounds, integrality and constraints into the command's terms."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._objective import Call, numbers_of
from ._session import Array

# A problem file takes so many outputs. The last of them stands for all the constraints that have none.
MOST_OUTPUTS = 100


@dataclass
class Variables:
    """Each array is None if it was not given."""

    lower: Array | None
    upper: Array | None
    start: Array | None
    whole: Array | None

    @classmethod
    def of(cls, bounds: Any, x0: Any, integrality: Any) -> "Variables":
        lower, upper = (None, None) if bounds is None else sides_of(bounds)
        given = {"bounds": lower, "x0": x0, "integrality": integrality}
        arrays = {name: np.atleast_1d(numbers_of(value, name)) for name, value in given.items() if value is not None}
        for name, array in arrays.items():
            if array.ndim != 1 or len(array) == 0:
                hint = "; give bounds as bounds=" if name == "x0" and array.shape[1:] == (2,) else ""
                raise ValueError(f"{name} must have an entry for each variable, not the shape {array.shape}{hint}")
        # One number of integrality, or of a Bounds, serves every variable.
        sizes = {name: len(a) for name, a in arrays.items() if len(a) > 1 or name == "x0" or is_pairs(name, bounds)}
        if len(set(sizes.values())) > 1:
            raise ValueError("the numbers of variables differ: " + ", ".join(f"{n} in {k}" for k, n in sizes.items()))
        shape = (max(sizes.values(), default=1),)
        sides = [arrays.get("bounds"), upper, arrays.get("x0"), arrays.get("integrality")]
        return cls(*(None if side is None else np.broadcast_to(side, shape) for side in sides))

    @property
    def dim(self) -> int | None:
        return next((len(side) for side in (self.lower, self.start) if side is not None), None)

    @property
    def plain(self) -> bool:
        """Whether flags can say it all, so that no problem file is needed."""
        if self.whole is not None and self.whole.any():
            return False
        return self.lower is None or self.upper is None or len(set(np.isinf([*self.lower, *self.upper]))) == 1

    def settings(self) -> dict[str, Any]:
        if self.lower is None or np.isinf(self.lower).all() and self.start is not None:
            return {"dim": self.dim, "start": self.start}
        return {"dim": self.dim, "start": self.start, "lower": self.lower, "upper": self.upper}

    def example(self) -> Array:
        """Returns a point within the bounds."""
        if self.start is not None:
            point = self.start
        elif self.lower is not None and self.upper is not None:
            boxed = np.isfinite(self.lower) & np.isfinite(self.upper)
            middle = (np.where(boxed, self.lower, 0) + np.where(boxed, self.upper, 0)) / 2
            point = np.clip(middle, self.lower, self.upper)
        else:
            raise ValueError("constraints and integrality need bounds or x0")
        return point if self.whole is None else np.where(self.whole != 0, np.round(point), point)

    def mixed(self) -> bool:
        return self.whole is not None and len(set(self.whole != 0)) > 1

    def declarations(self) -> list[str]:
        """Variables of one kind are the vector x. Otherwise they are x1, x2 and so on."""
        example = self.example()
        keys = {"lower": self.lower, "upper": self.upper, "start": None if self.start is None else example}
        whole = np.zeros(len(example)) if self.whole is None else self.whole

        def entries(which: slice) -> str:
            given = [f"{key} = {side[which].tolist()}" for key, side in keys.items() if side is not None]
            return ", ".join([*given, f"integer = {json.dumps(bool(whole[which][0]))}"])

        if self.mixed():
            return [f"x{i + 1} = {{ {entries(slice(i, i + 1))} }}" for i in range(len(example))]
        return [f"x = {{ {entries(slice(None))}, size = {len(example)} }}"]

    def spell(self, formula: str) -> str:
        """Lets a formula name a variable in either way, as a plain one may."""
        if not self.mixed():
            return re.sub(r"\bx(\d+)\b", r"x[\1]", formula)
        formula = re.sub(r"\bx\[\s*(\d+)\s*\]", r"x\1", formula)
        if re.search(r"\bx\[", formula):
            raise ValueError("where only some variables are integers, a formula must name them as x1, x2 and so on")
        return formula


def is_pairs(name: str, bounds: Any) -> bool:
    return name == "bounds" and not hasattr(bounds, "lb")


def sides_of(bounds: Any) -> tuple[Array, Array]:
    if hasattr(bounds, "lb"):
        lower, upper = np.broadcast_arrays(numbers_of(bounds.lb, "bounds"), numbers_of(bounds.ub, "bounds"))
        return lower, upper
    try:
        pairs = [(-math.inf if low is None else low, math.inf if high is None else high) for low, high in bounds]
        sides = np.array(pairs, dtype=float).reshape(len(pairs), 2)
    except (TypeError, ValueError):
        raise ValueError(f"bounds takes a pair (lower, upper) for each variable, not {bounds!r:.80}") from None
    return sides[:, 0], sides[:, 1]


@dataclass
class Constraint:
    """Holds where the numbers of a call lie from lower to upper."""

    call: Call
    lower: Any
    upper: Any


def constraints_of(given: Any, by_rows: bool) -> tuple[list[str], list[Constraint]]:
    """Returns those that are formulas, and the others."""
    items = given if isinstance(given, (list, tuple)) else [] if given is None else [given]
    formulas, others = [], []
    for number, item in enumerate(items, 1):
        whose = f"constraint {number}"
        if isinstance(item, str):
            formulas.append(item)
        elif isinstance(item, Mapping) and callable(item.get("fun")) and item.get("type") in ("eq", "ineq"):
            call = Call(item["fun"], tuple(item.get("args", ())), whose)
            others.append(Constraint(call, 0, 0 if item["type"] == "eq" else math.inf))
        elif hasattr(item, "lb") and hasattr(item, "ub"):
            function = getattr(item, "fun", None) or partial(times, getattr(item, "A", None), by_rows)
            others.append(Constraint(Call(function, (), whose), item.lb, item.ub))
        else:
            raise ValueError(
                f"{whose} is not a formula, a LinearConstraint, a NonlinearConstraint, or a dict with a function "
                '"fun" and a "type" of "eq" or "ineq"'
            )
    return formulas, others


def times(matrix: Any, by_rows: bool, x: Array) -> Any:
    if matrix is None:
        return x
    return (matrix @ x.T).T if by_rows else matrix @ x


class Outputs:
    """Lays out an objective's value and its constraints' numbers as the outputs of a problem file."""

    def __init__(self, has_value: bool, constraints: list[Constraint], sizes: list[int], tolerance: float) -> None:
        self.has_value, self.tolerance, self.sizes = has_value, tolerance, [1] * has_value + sizes
        sides = [[np.empty(0)], [np.empty(0)]]
        for constraint, size in zip(constraints, sizes, strict=True):
            for side, given in zip(sides, (constraint.lower, constraint.upper), strict=True):
                if np.size(given) not in (1, size):
                    raise ValueError(f"{constraint.call.whose} gives {size} numbers, and has {np.size(given)} bounds")
                side.append(np.broadcast_to(np.ravel(given).astype(float), (size,)))
        lower, upper = (np.concatenate(side) for side in sides)
        self.bounded = ~(np.isneginf(lower) & np.isposinf(upper))
        self.lower, self.upper = lower[self.bounded], upper[self.bounded]
        room = MOST_OUTPUTS - has_value
        self.own = len(self.lower) if len(self.lower) <= room else room - 1

    def names(self) -> list[str]:
        count = self.own + (self.own < len(self.lower))
        return ["objective"] * self.has_value + [f"constraint{i + 1}" for i in range(count)]

    def formulas(self) -> list[str]:
        formulas = []
        for i, (low, high) in enumerate(zip(self.lower.tolist(), self.upper[: self.own].tolist(), strict=False), 1):
            sides = [f"{low!r} <= " * (low != -math.inf), f"constraint{i}", f" <= {high!r}" * (high != math.inf)]
            formulas.append(f"constraint{i} == {low!r}" if low == high else "".join(sides))
        return formulas + [f"constraint{self.own + 1} <= 0"] * (self.own < len(self.lower))

    def combine(self, found: list[Array]) -> Array:
        if (sizes := [part.shape[1] for part in found]) != self.sizes:
            raise ValueError(f"the objective and the constraints must give {self.sizes} numbers, not {sizes}")
        numbers = np.hstack(found)
        value, held = numbers[:, : int(self.has_value)], numbers[:, int(self.has_value) :][:, self.bounded]
        if self.own == len(self.lower):
            return np.hstack([value, held])
        rest, lower, upper = held[:, self.own :], self.lower[self.own :], self.upper[self.own :]
        excess = np.maximum(lower - rest, rest - upper) - self.tolerance * (lower == upper)
        return np.hstack([value, held[:, : self.own], excess.max(axis=1, keepdims=True)])


def problem_text(variables: Variables, keys: dict[str, Any], formulas: list[str]) -> str:
    """Returns a problem file. JSON writes its texts and lists as TOML does."""
    lines = [
        f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items() if value not in (None, [])
    ]
    if any(re.search(r"\bn\b", formula) for formula in formulas):
        lines += ["[constants]", f"n = {variables.dim}"]
    return "\n".join([*lines, "[variables]", *variables.declarations()])
