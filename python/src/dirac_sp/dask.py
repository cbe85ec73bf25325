"""Filters Dask arrays, on any scheduler. Each worker's process keeps one engine, which holds the last few complexes."""

from collections.abc import Sequence
from functools import partial
from typing import Protocol, cast

import dask.array
import numpy as np
from dask import delayed

from . import _batches
from ._batches import Matrix
from ._complex import Complex, ComplexLike, as_complex
from ._errors import InvalidOptionError, InvalidSignalError


class Array(Protocol):
    """What is used of a Dask array."""

    shape: tuple[int, ...]
    dtype: object

    def rechunk(self, chunks: dict[int, int]) -> "Array": ...
    def map_blocks(self, function: object, *others: object, **options: object) -> "Array": ...
    def compute(self) -> Matrix: ...


def _check(complex: Complex, array: Array) -> None:
    if len(array.shape) != 2 or array.shape[1] != sum(complex.counts):
        raise InvalidSignalError(
            f"the signals have the shape {array.shape}; expected rows of {sum(complex.counts)} values"
        )


def _filter_block(block: Matrix, complex: Complex, options: dict[str, object]) -> Matrix:
    return _batches.denoise_matrix(complex, block, progress=False, **options).output if len(block) else block


def _filter_series(series: Matrix, complex: Complex, options: dict[str, object]) -> Matrix:
    return _batches.denoise_series_matrix(complex, series, progress=False, **options).output


def denoise_matrix(complex: ComplexLike, signals: Array, **options: object) -> Array:
    """A lazy array of the filtered rows, with a task a chunk. A bad signal is NaN, and its worker warns."""
    if "fit_first" in options:
        raise InvalidOptionError("fit_first would differ from chunk to chunk; expected tau and mass, or neither")
    own = as_complex(complex)
    _check(own, signals)
    kind = np.float32 if signals.dtype == np.float32 else np.float64
    # The complex is one task, so it travels to each worker once.
    work = partial(_filter_block, options={"threads": 1, **options})
    return signals.rechunk({1: -1}).map_blocks(work, delayed(own), dtype=kind, meta=np.empty((0, 0), kind))


def denoise_series(
    complexes: Sequence[ComplexLike], series: Array | Sequence[Array], **options: object
) -> Array | list[Array]:
    """One task a network. `series` is a list of arrays with a row a time, or one array with the networks first."""
    arrays = list(cast(Sequence[Array], series))
    if len(arrays) != len(complexes):
        raise InvalidSignalError(f"found {len(arrays)} series; expected one for each of {len(complexes)} complexes")
    outputs: list[Array] = []
    for complex, array in zip(map(as_complex, complexes), arrays, strict=True):
        _check(complex, array)
        task = delayed(_filter_series)(array, delayed(complex), options)
        outputs.append(dask.array.from_delayed(task, array.shape, dtype=np.float64))
    return outputs if isinstance(series, list | tuple) else cast(Array, dask.array.stack(outputs))
