"""Ask and tell."""

from types import TracebackType
from typing import Any

import numpy as np

from ._minimize import describe, merged, start, with_our_names
from ._objective import Objective, numbers_of
from ._problem import Variables, constraints_of
from ._result import OptimizeResult, final_result, partial_result
from ._session import Array, Best, Question


class Optimizer:
    """Leaves the evaluations to you.

        with esgpu.Optimizer(bounds=[(-5, 5)] * 10, runs=1000) as optimizer:
            while (x := optimizer.ask()) is not None:
                optimizer.tell((x**2).sum(axis=1))
        print(optimizer.result.fun)

    The arguments are those of minimize, but constraints can only be formulas.
    """

    def __init__(
        self,
        x0: Any = None,
        *,
        bounds: Any = None,
        constraints: Any = (),
        integrality: Any = None,
        progress: bool | None = None,
        **settings: Any,
    ) -> None:
        settings, variables = with_our_names(settings), Variables.of(bounds, x0, integrality)
        formulas, held = constraints_of(constraints, by_rows=True)
        if held:
            raise ValueError("an Optimizer's constraints are formulas; for others, give a problem file with outputs")
        request: dict[str, Any] = {"objective": "Optimizer", "allRuns": True, "watch": True}
        if variables.plain and not formulas:
            settings = merged(settings, variables.settings())
        else:
            request["problem"] = describe(Objective([]), variables, None, formulas, [], settings)
        self._session = start(settings, progress, request)
        self._question: Question | None = None
        self._best: Best | None = None
        self._final: OptimizeResult | None = None
        self._evaluations = self._batches = 0
        self._advance()

    def _advance(self, values: Array | None = None) -> None:
        """Sends any values, and waits for the next points or the end."""
        self._question = None
        try:
            if values is not None:
                self._session.answer(values)
            while isinstance(event := self._session.next(), Best):
                self._best = event
        except BaseException:
            # Half a frame may have gone or come.
            self.close()
            raise
        self._question = event
        if event is None:
            self._final = final_result(self._session.output)

    def ask(self) -> Array | None:
        """Returns the next points, one to a row, or None once the runs have ended.

        They are a generation of each run that is under way, run after run. Until tell, they stay the same.
        """
        return None if self._question is None else self._question.points.copy()

    def tell(self, x: Any = None, values: Any = None) -> None:
        """Takes a value for each point that ask returned, or a row of a problem file's outputs. NaN is the worst.

        It is called as tell(values), or as tell(x, values) with the very points that ask returned.
        """
        if self._question is None:
            raise ValueError("the runs have ended, so no points are waiting for values")
        points, outputs = self._question
        if values is None:
            values = x
        elif x is not None and not np.array_equal(x, points, equal_nan=True):
            raise ValueError("tell takes only the points that ask returned, unchanged and in the same order")
        found, shape = numbers_of(values, "tell's argument"), (len(points), max(1, len(outputs)))
        if found.shape != shape and (shape[1] > 1 or found.shape != shape[:1]):
            raise ValueError(f"tell needs the shape {shape if outputs else shape[:1]}, not {found.shape}")
        self._evaluations, self._batches = self._evaluations + len(points), self._batches + 1
        self._advance(found)

    @property
    def done(self) -> bool:
        """Whether the runs have ended."""
        return self._question is None

    @property
    def result(self) -> OptimizeResult:
        """The best point of all the runs, or the best so far."""
        if self._final is not None:
            return self._final
        message, stop = ("The optimizer was closed.", "closed") if self.done else ("The search goes on.", "running")
        return partial_result(self._best, self._evaluations, self._batches, message, stop)

    def close(self) -> None:
        """Ends the runs. The result stays."""
        self._question = None
        self._session.close()

    def __enter__(self) -> "Optimizer":  # noqa: PYI034 (Self needs Python 3.11)
        return self

    def __exit__(self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None) -> None:
        self.close()
