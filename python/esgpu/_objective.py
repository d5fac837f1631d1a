"""Calls a user's function on the points that the command asks about."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ._session import Array, Question

Function = Callable[..., Any]
Vectorized = bool | Literal["rows"]
Workers = int | Callable[[Function, Iterable[Array]], Iterable[Any]]


def name_of(function: Function) -> str:
    """The name that stands for a function in the results."""
    function = getattr(function, "func", function)
    return str(getattr(function, "__qualname__", type(function).__name__)).rpartition("<locals>.")[2]


def numbers_of(returned: Any, whose: str) -> Array:
    array = np.asarray(returned.detach().cpu() if hasattr(returned, "detach") else returned)
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
        return array.astype(np.float64)
    raise ValueError(f"{whose} must give real numbers, not {returned!r:.80}")


@dataclass
class Call:
    """A function with its further arguments. It gives some numbers for each point."""

    function: Function
    args: tuple[Any, ...] = ()
    whose: str = "the objective"

    def at(self, x: Array, outputs: Sequence[str]) -> Array:
        return numbers_of(self.in_order(self.function(x.copy(), *self.args), outputs), self.whose).reshape(-1)

    def at_all(self, points: Array, outputs: Sequence[str], by_rows: bool) -> Array:
        """Returns a row for each point."""
        count, given = len(points), points if by_rows else points.T
        returned = self.function(given, *self.args)
        found = numbers_of(self.in_order(returned, outputs), self.whose)
        axis = 0 if by_rows and not isinstance(returned, Mapping) else -1
        if found.ndim > 1 and found.shape[axis] == count:
            return np.moveaxis(found, axis, 0).reshape(count, -1)
        if found.size == count:
            return found.reshape(count, 1)
        layout = "a row" if by_rows else 'a column, as in SciPy; vectorized="rows" makes it a row'
        raise ValueError(
            f"{self.whose} gave the shape {found.shape} for {count} points in the shape {given.shape}. "
            f"Each point is {layout}"
        )

    def in_order(self, returned: Any, outputs: Sequence[str]) -> Any:
        if not isinstance(returned, Mapping) or not outputs:
            return returned
        if missing := [name for name in outputs if name not in returned]:
            raise ValueError(f"{self.whose} gave no output {missing[0]!r}")
        return [returned[name] for name in outputs]


@dataclass
class AtPoint:
    """All the calls at one point. It can be sent to another process."""

    calls: list[Call]
    outputs: list[str]

    def __call__(self, x: Array) -> list[Array]:
        return [call.at(x, self.outputs) for call in self.calls]


class Objective:
    """Answers questions. combine turns what each call has found, in a row for each point, into the answer."""

    def __init__(
        self,
        calls: list[Call],
        vectorized: Vectorized = False,
        workers: Workers = 1,
        combine: Callable[[list[Array]], Array] | None = None,
    ) -> None:
        if vectorized not in (False, True, "rows"):
            raise ValueError(f'vectorized is False, True or "rows", not {vectorized!r}')
        if not callable(workers) and (not isinstance(workers, (int, np.integer)) or workers < 1 and workers != -1):
            raise ValueError(f"workers is a number from 1, -1 for all cores, or a function like map, not {workers!r}")
        if vectorized and workers != 1:
            raise ValueError("give either vectorized or workers, not both")
        self.calls, self.vectorized, self.workers, self.combine = calls, vectorized, workers, combine
        self.pool: Any = None
        self.layout_checked = False

    def close(self) -> None:
        if self.pool is not None:
            self.pool.close()

    def __call__(self, question: Question) -> Array:
        found = self.evaluate(question)
        answer = found[0] if self.combine is None else self.combine(found)
        if answer.shape[1] != max(1, len(question.outputs)):
            wanted = f"its {len(question.outputs)} outputs" if question.outputs else "one number"
            raise ValueError(f"the objective must give {wanted} for a point, not {answer.shape[1]} numbers")
        return answer

    def evaluate(self, question: Question) -> list[Array]:
        """Returns what each call finds, in a row for each point."""
        points, outputs = question
        if not self.vectorized:
            return [stack(rows) for rows in zip(*self.map(AtPoint(self.calls, outputs), points), strict=True)]
        # A square array would hide that a function takes its rows for its columns.
        square = not self.layout_checked and len(points) == points.shape[1] > 1
        parts, self.layout_checked = [points[:-1], points[-1:]] if square else [points], True
        by_rows = self.vectorized == "rows"
        # A function may change its argument, which matters only if another one comes after it.
        own = np.copy if len(self.calls) > 1 else np.asarray
        return [np.concatenate([call.at_all(own(part), outputs, by_rows) for part in parts]) for call in self.calls]

    def map(self, at_point: AtPoint, points: Array) -> list[list[Array]]:
        if callable(self.workers):
            return list(self.workers(at_point, list(points)))
        if self.workers == 1:
            return [at_point(x) for x in points]
        if self.pool is None:
            from ._pool import Pool

            self.pool = Pool(self.calls, usable_cores() if self.workers == -1 else self.workers)
        return list(self.pool.map(at_point.outputs, points))


def usable_cores() -> int:
    """A job on a cluster may have only some of its node's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def stack(rows: Sequence[Array]) -> Array:
    if len({len(row) for row in rows}) > 1:
        raise ValueError("a function gave more numbers at some points than at others")
    return np.array(rows)
