"""Single signals: filtering, decomposing, and models that are fitted once."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

import pandas as pd
from numpy.typing import ArrayLike

from ._batches import matrix_of
from ._complex import ComplexLike, Signal
from ._engine import Progress, call
from ._errors import InvalidOptionError, ReadingWarning, warn
from ._inputs import Inputs, Values, inputs_of
from ._results import Decomposition, DenoiseResult
from ._wire import part

#: A complex, or a table with the links' ends.
Network = ComplexLike | pd.DataFrame | None


@dataclass(frozen=True)
class Model:
    """What `fit` learned. Its file is that of the command's --save-model and --model."""

    text: str = field(repr=False)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Model":
        return cls(Path(path).read_text(encoding="utf-8-sig"))

    def save(self, path: str | os.PathLike[str]) -> None:
        partial = Path(f"{os.fspath(path)}.{os.getpid()}.partial")
        try:
            partial.write_text(self.text, encoding="utf-8")
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def apply(
        self, complex: Network = None, signal: Signal | None = None, *, progress: Progress = True, **others: object
    ) -> DenoiseResult:
        """Filters another signal on the same network. The arguments are those of `denoise`."""
        inputs = _inputs(complex, signal, {**others, "model": self})
        return DenoiseResult(inputs, call("denoise", inputs.request, progress))


def _inputs(complex: Network, signal: Signal | None, keywords: dict[str, object]) -> Inputs:
    values = {
        role: cast(Values | None, keywords.pop(role, None)) for role in ("nodes", "links", "triangles", "positions")
    }
    return inputs_of(complex, signal, values, keywords)


def denoise(
    complex: Network = None,
    signal: Signal | None = None,
    *,
    links: Values | None = None,
    nodes: Values | None = None,
    triangles: Values | None = None,
    positions: pd.DataFrame | None = None,
    progress: Progress = True,
    **options: object,
) -> DenoiseResult:
    """Filters one signal, fills its gaps and finds its faulty values.

    Give DataFrames with the columns that the command would recognise, or a complex with arrays, in which NaN is a gap.
    The options are the library's, in snake case, such as `conserved=True`, `terminals=["Well"]` and `noise=5`.
    """
    given = {"links": links, "nodes": nodes, "triangles": triangles, "positions": positions}
    inputs = _inputs(complex, signal, {**given, **options})
    return DenoiseResult(inputs, call("denoise", inputs.request, progress))


def decompose(
    complex: Network = None, signal: Signal | None = None, *, progress: Progress = True, **others: object
) -> Decomposition:
    """Splits a signal into its gradient, curl and harmonic parts. It is given as to `denoise`."""
    inputs = _inputs(complex, signal, others)
    return Decomposition(inputs, call("decompose", inputs.request, progress))


def fit(
    complex: Network = None, signals: ArrayLike | None = None, *, progress: Progress = True, **others: object
) -> Model:
    """Learns a model from each value column of some DataFrames, or from each row of a matrix beside a complex."""
    inputs = _inputs(complex, None if signals is None else [[]], others)
    if signals is not None:
        if inputs.complex is None:
            raise InvalidOptionError("a matrix of signals needs a complex")
        inputs.request |= {"signal": None, "matrix": matrix_of(inputs.complex, signals).astype(float, copy=False)}
    answer = call("fit", inputs.request, progress)
    warn(part(answer, "notices", list[str]), ReadingWarning)
    return Model(part(answer, "text", str))
