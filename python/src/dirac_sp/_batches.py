"""Matrices with a signal a row: its nodes, its links, then each higher dimension."""

from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._complex import Complex, ComplexLike, as_complex, values_of
from ._engine import Progress, call
from ._errors import InvalidOptionError, InvalidSignalError, warn_of_result
from ._options import in_snake_case, options_of
from ._wire import Reals, Record, part

Matrix = NDArray[np.float64 | np.float32]

_MOST_WARNINGS = 10


def matrix_of(complex: Complex, signals: ArrayLike) -> Matrix:
    matrix, size = values_of(signals), sum(complex.counts)
    if matrix.ndim != 2 or matrix.shape[1] != size:
        raise InvalidSignalError(f"the signals have the shape {matrix.shape}; expected rows of {size} values")
    return matrix


@dataclass(frozen=True)
class MatrixResult:
    #: It has the input's shape and precision. A bad signal is NaN.
    output: Matrix
    converged: bool
    #: For each signal: 0 converged, 1 did not, 2 bad.
    status: NDArray[np.uint8]
    #: For each signal and sector.
    taus: Reals
    masses: Reals


def denoise_matrix(
    complex: ComplexLike, signals: ArrayLike, *, progress: Progress = True, **options: object
) -> MatrixResult:
    """Filters each row, fastest at a fixed `tau` and `mass`. Either order in memory is taken as it is."""
    if "layout" in options:
        raise InvalidOptionError("layout follows from the array's order in memory; for a signal a column, give its .T")
    own = as_complex(complex)
    matrix = matrix_of(own, signals)
    turned = matrix.flags.f_contiguous and not matrix.flags.c_contiguous
    layout = {"layout": "columns" if turned else "rows"}
    request = {
        "network": own._network,
        "matrix": matrix.T if turned else matrix,
        "options": options_of(options) | layout,
    }
    answer = call("matrix", request, progress)
    output = part(answer, "output", Matrix).reshape(matrix.shape, order="F" if turned else "C")
    status = part(answer, "status", NDArray[np.uint8])
    output[status == 2] = np.nan
    texts = [
        f"signal {note['index']}: {text}"
        for note in part(answer, "notes", list[Record])
        for text in [
            *part(note, "warnings", list[str]),
            *([part(note, "error", Record)["message"]] if "error" in note else []),
        ]
    ]
    more = [f"There are {len(texts) - _MOST_WARNINGS} more warnings."] if len(texts) > _MOST_WARNINGS else []
    warn_of_result(texts[:_MOST_WARNINGS] + more, part(answer, "converged", bool))
    taus, masses = (part(answer, key, Reals).reshape(len(status), len(own.counts) - 1) for key in ("taus", "masses"))
    return MatrixResult(output, part(answer, "converged", bool), status, taus, masses)


@dataclass(frozen=True)
class SeriesMatrixResult:
    output: Reals
    #: With `error_bars=True`.
    deviation: Reals | None
    #: The other fields of the library's result, such as `episodes` and `sensors`.
    details: Record


def denoise_series_matrix(
    complex: ComplexLike, series: ArrayLike, *, progress: Progress = True, **options: object
) -> SeriesMatrixResult:
    """Filters a series with a row for each of some evenly spaced times."""
    own = as_complex(complex)
    matrix = matrix_of(own, series).astype(float, copy=False)
    answer = call("seriesMatrix", {"network": own._network, "matrix": matrix, "options": options_of(options)}, progress)
    result = part(answer, "result", Record)
    warn_of_result(part(result, "warnings", list[str]), part(result, "converged", bool))
    deviation = part(answer, "deviation", Reals).reshape(matrix.shape) if "deviation" in answer else None
    return SeriesMatrixResult(
        part(answer, "output", Reals).reshape(matrix.shape), deviation, cast(Record, in_snake_case(result))
    )
