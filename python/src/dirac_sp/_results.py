"""The results of single signals, as DataFrames on the caller's index."""

import html
import os
from collections.abc import Hashable, Mapping
from functools import cached_property
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import take

from ._complex import Indices
from ._engine import call
from ._errors import ReadingWarning, reworded, warn, warn_of_result
from ._inputs import DIMENSIONS, Inputs
from ._options import in_snake_case
from ._wire import Reals, Record, part

Column = NDArray[np.float64 | np.int32 | np.bool_ | np.object_]

_OF_SKIPPED_ROWS = {"status": "skipped", "undetermined": False}


def by_dimension(named: Record | None) -> list[Reals]:
    if named is None:
        return []
    return [*(part(named, key, Reals) for key in DIMENSIONS), *(part(named, "higher", list[Reals]) or [])]


class Reported:
    """A result that a notebook shows as its report."""

    def to_html(self) -> str:
        raise NotImplementedError

    def save_report(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.to_html(), encoding="utf-8")

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 900px; border: 0"
        page = html.escape(self.to_html())
        return (
            f'<iframe title="Report" sandbox="allow-scripts allow-downloads" style="{style}" srcdoc="{page}"></iframe>'
        )


class _Snapshot(Reported):
    def __init__(self, inputs: Inputs, answer: Record, key: str) -> None:
        self._inputs, self._answer, self._key = inputs, answer, key
        self._own = part(answer, key, Record)
        #: What was assumed or left out when the tables were read.
        self.notes = [reworded(text) for text in part(answer, "notices", list[str])]
        self.warnings = [reworded(text) for text in part(self._own, "warnings", list[str])]
        self.converged = part(self._own, "converged", bool)
        warn(part(answer, "notices", list[str]), ReadingWarning)
        warn_of_result(part(self._own, "warnings", list[str]), self.converged)

    def _tell(self, **more: object) -> Record:
        return call("tell", {**self._inputs.request, self._key: self._own, **more})

    def to_html(self) -> str:
        return part(self._tell(html=True), "html", str)

    def __str__(self) -> str:
        """What was found, as the command tells it."""
        return "\n".join(reworded(text) for text in part(self._tell(), "sentences", list[str]))

    @cached_property
    def _labels(self) -> list[Hashable]:
        complex = self._inputs.complex
        if complex:
            return complex.labels or list(range(complex.counts[0]))
        texts = part(self._answer, "labels", list[str])
        whole = all(text.isascii() and text.isdecimal() and str(int(text)) == text for text in texts)
        return [int(text) if whole else text for text in texts]

    def _input(self, k: int, count: int) -> Reals:
        given = cast(list[Reals | None], self._answer.get("input") or self._inputs.request["signal"])
        own = given[k] if k < len(given) else None
        return np.full(count, np.nan) if own is None or len(own) == 0 else own

    def _frame(
        self, k: int, signed: Mapping[str, Reals], plain: Mapping[str, Column], counts: list[int]
    ) -> pd.DataFrame:
        """A row for each row of the caller's table, in its direction. Without one, a row for each cell."""
        role = DIMENSIONS[k]
        rows = part(part(self._answer, "rows", Record) or {}, role, Record)
        if rows is None:
            given = self._inputs.indexes.get(role) if self._inputs.complex else None
            return pd.DataFrame({**signed, **plain}, index=given if given is not None else self._index(k, counts[k]))
        index, lines = self._inputs.indexes[role], part(rows, "lines", Indices)
        codes = np.full(len(index), -1)
        codes[lines[lines > 0] - 1] = part(rows, "codes", Indices)[lines > 0]
        cells, signs = np.where(codes < 0, -1, codes // 2 - sum(counts[:k])), 1 - 2 * (codes % 2)
        columns = {name: take(own, cells, allow_fill=True) * signs for name, own in signed.items()}
        for name, other in plain.items():
            columns[name] = take(other, cells, allow_fill=True, fill_value=_OF_SKIPPED_ROWS.get(name, np.nan))
        return pd.DataFrame(columns, index=index)

    def _index(self, k: int, count: int) -> "pd.Index[int]":
        labels = pd.Index(self._labels, name="node", tupleize_cols=False)
        if k != 1:
            return labels if k == 0 else pd.RangeIndex(count)
        complex = self._inputs.complex
        ends = complex.links if complex else part(self._answer, "links", Indices).reshape(-1, 2)
        return pd.MultiIndex.from_arrays([labels[ends[:, 0]], labels[ends[:, 1]]], names=["source", "target"])

    def _table(self, k: int) -> pd.DataFrame:
        raise NotImplementedError

    @cached_property
    def nodes(self) -> pd.DataFrame:
        return self._table(0)

    @cached_property
    def links(self) -> pd.DataFrame:
        return self._table(1)

    @cached_property
    def triangles(self) -> pd.DataFrame:
        return self._table(2)


class DenoiseResult(_Snapshot):
    """`nodes`, `links` and `triangles` have the columns input, output, deviation, status and undetermined."""

    def __init__(self, inputs: Inputs, answer: Record) -> None:
        super().__init__(inputs, answer, "result")
        self.method = part(self._own, "method", str)
        #: The output and its standard deviations, by dimension and in the complex's own order and orientation.
        self.signal = by_dimension(part(self._own, "signal", Record))
        self.deviation = by_dimension(part(self._own, "deviation", Record)) or None
        #: The other fields of the library's result, such as `sectors`, `noise_levels` and `fit_test`.
        self.details = cast(
            Record, in_snake_case({k: v for k, v in self._own.items() if k not in ("signal", "deviation")})
        )

    def _table(self, k: int) -> pd.DataFrame:
        output = self.signal[k]
        read = self._input(k, len(output))
        status = np.where(np.isnan(read), "inferred", "observed").astype(object)
        status[part(part(self._own, "outliers", Record), DIMENSIONS[k], list[int])] = "outlier"
        open_ = np.zeros(len(output), dtype=bool)
        open_[part(part(self._own, "undetermined", Record) or {}, DIMENSIONS[k], list[int]) or []] = True
        deviation = self.deviation[k] if self.deviation else np.full(len(output), np.nan)
        plain: dict[str, Column] = {"deviation": deviation, "status": status, "undetermined": open_}
        return self._frame(k, {"input": read, "output": output}, plain, [len(own) for own in self.signal])

    def __repr__(self) -> str:
        return f"<DenoiseResult by the method {self.method}{'' if self.converged else ', not converged'}>"


class Decomposition(_Snapshot):
    """`links` has the columns input, gradient, curl and harmonic, and `nodes` potential, divergence, rank and group."""

    def __init__(self, inputs: Inputs, answer: Record) -> None:
        super().__init__(inputs, answer, "parts")
        sectors = [part(self._own, "sector1", Record), part(self._own, "sector2", Record)]
        #: Each sector's part and the harmonic one, by dimension.
        self.sectors = [by_dimension(one) for one in sectors + (part(self._own, "higher", list[Record]) or [])]
        self.harmonic = by_dimension(part(self._own, "harmonic", Record))
        #: Each part's share of the energy.
        self.shares = part(self._own, "shares", Record)

    def _table(self, k: int) -> pd.DataFrame:
        counts = [len(own) for own in self.harmonic]
        signed = {"input": self._input(k, counts[k]), "gradient": self.sectors[0][k], "curl": self.sectors[1][k]}
        plain: dict[str, Column] = {}
        if k == 0:
            plain |= {key: part(self._own, key, Reals) for key in ("potential", "divergence")}
            plain |= {key: part(self._answer, key, Indices) for key in ("rank", "group")}
        return self._frame(k, {**signed, "harmonic": self.harmonic[k]}, plain, counts)

    @cached_property
    def loops(self) -> pd.DataFrame:
        """The short loops round which the links add up to most."""
        loops = part(self._answer, "loops", list[Record])
        rows = [(tuple(self._labels[at] for at in part(one, "nodes", list[int])), one["sum"]) for one in loops]
        return pd.DataFrame(rows, columns=["nodes", "sum"])

    def __repr__(self) -> str:
        return f"<Decomposition with the shares {self.shares}>"
