"""Fitting a model to data."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._flags import Flags, flags_of, text_of
from ._session import Session, warn

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Fit:
    """The result of a fit. notes say how the data were read, and details has all that `--format json` prints."""

    parameters: dict[str, float]
    standard_errors: dict[str, float]
    rss: float
    warnings: list[str]
    notes: list[str]
    details: dict[str, Any]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each parameter."""
        import pandas as pd

        return pd.DataFrame({"value": self.parameters, "standard error": self.standard_errors})

    def __repr__(self) -> str:
        return "\n".join([self.table.to_string(), f"residual sum of squares: {self.rss}", *self.notes, *self.warnings])


def fit(
    data: Any,
    model: str,
    param: Mapping[str, Any] | None = None,
    *,
    progress: bool | None = None,
    **settings: Any,
) -> Fit:
    """Fits a model such as "y = a*exp(-k*x)" by a global search, as `esgpu fit` does.

    data is a DataFrame, a dict of arrays, a tuple of the two arrays x and y, or a file's path. param gives each
    parameter a pair of bounds, a text such as "log:1:100", or a number that fixes it.
    """
    if not isinstance(model, str):
        raise ValueError(f'the model is a formula such as "y = a*exp(-k*x)", not {model!r:.80}')  # noqa: TRY004
    flags: Flags = [("model", model), ("format", "json")]
    for flag, given in (("param", param or settings.pop("params", {})), ("column", settings.pop("column", {}))):
        if not isinstance(given, Mapping):
            raise ValueError(f"{flag} takes a dict, not {given!r:.80}")  # noqa: TRY004
        flags += [(flag, f"{name}={joined(flag, value)}") for name, value in given.items()]
    if isinstance(start := settings.get("start"), Mapping):
        settings["start"] = [f"{name}={text_of('start', value)}" for name, value in start.items()]
    if isinstance(data, (str, os.PathLike)):
        session = Session("fit", flags + flags_of(settings), [data], progress)
    else:
        session = Session("fit", flags + flags_of({"decimal": "point", **settings}), ["-"], progress, csv_of(data))
    details = json.loads(session.finish())
    notes = [note for note in session.notes if not note.startswith(("warning: ", "running on ", "wrote "))]
    notes += [f"{name} is in {unit}" for name, unit in details.get("dates", {}).items()]
    if details["rows_missing"]:
        warn(f"left out {details['rows_missing']} of the rows for a missing value")

    def number(value: float | None) -> float:
        return math.nan if value is None else float(value)

    values, errors = (
        {name: number(v) for name, v in details[key].items()} for key in ("parameters", "standard_errors")
    )
    return Fit(values, errors, number(details["rss"]), details["warnings"], notes, details)


def joined(flag: str, value: Any) -> str:
    if isinstance(value, str) or not hasattr(value, "__len__"):
        return text_of(flag, value)
    return ":".join(text_of(flag, item) for item in value)


def csv_of(data: Any) -> bytes:
    """Every number keeps its bits."""
    import pandas as pd

    if isinstance(data, tuple) and len(data) == 2:
        data = {"x": data[0], "y": data[1]}
    elif hasattr(data, "to_pandas"):
        data = data.to_pandas()
    if not isinstance(data, (pd.DataFrame, Mapping)) and getattr(getattr(data, "dtype", None), "names", None) is None:
        raise ValueError(f"data is a DataFrame, a dict of arrays, a tuple (x, y) or a path, not {type(data).__name__}")
    frame = pd.DataFrame(data)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    widened = {name: "float64" for name, kind in frame.dtypes.items() if kind.kind in "fb"}
    return frame.astype(widened).to_csv(index=False, lineterminator="\n").encode()
