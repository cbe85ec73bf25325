"""A complex, and the ways to give one."""

import uuid
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Protocol, cast, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import call
from ._errors import InvalidComplexError, InvalidSignalError
from ._options import options_of
from ._wire import Reals, Record, part

Indices = NDArray[np.int32]
#: One array for each dimension from the nodes on, None for one that was not observed; or all of them end to end.
Signal = Sequence[ArrayLike | None] | Reals


class _Entries(Protocol):
    shape: tuple[int, int]
    row: Indices
    col: Indices
    data: Reals


@runtime_checkable
class SparseMatrix(Protocol):
    """One of SciPy's."""

    def tocoo(self) -> object: ...


@runtime_checkable
class Graph(Protocol):
    """One of NetworkX's."""

    def is_multigraph(self) -> bool: ...
    def nodes(self, data: bool) -> Iterable[tuple[Hashable, Mapping[str, object]]]: ...
    def edges(self, data: bool) -> Iterable[tuple[Hashable, Hashable, Mapping[str, object]]]: ...


@runtime_checkable
class TopologicalComplex(Protocol):
    """TopoNetX's simplicial or cell complex."""

    dim: int

    def incidence_matrix(
        self, rank: int, *, signed: bool, index: bool
    ) -> tuple[Mapping[Hashable, int], object, SparseMatrix]: ...


def values_of(given: object) -> NDArray[np.float64 | np.float32]:
    """Masked values are gaps. An array of reals is not copied."""
    if np.iscomplexobj(cast(ArrayLike, given)):
        raise InvalidSignalError("found complex numbers; expected reals, so filter each part by itself")
    single = getattr(given, "dtype", None) == np.float32
    try:
        values: NDArray[np.float64 | np.float32] = np.asarray(given, dtype=np.float32 if single else np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidSignalError(f"expected an array of numbers: {error}") from error
    return np.where(given.mask, np.nan, values) if isinstance(given, np.ma.MaskedArray) else values


def _cells(name: str, cells: ArrayLike | None, width: int) -> ArrayLike | None:
    if cells is None:
        return None
    array = np.array(cells)
    if array.size and (array.ndim != 2 or array.shape[1] != width or array.dtype.kind not in "iuf"):
        raise InvalidComplexError(f"{name} has the shape {array.shape}; expected rows of {width} node numbers")
    return array


class Complex:
    """Nodes numbered from 0, and the cells on them. It never changes, and is built when it is first used."""

    def __init__(
        self,
        links: ArrayLike | None = None,
        triangles: ArrayLike | None = None,
        *,
        simplices: Iterable[Iterable[int]] | None = None,
        polygons: Iterable[Iterable[int]] | None = None,
        labels: Iterable[Hashable] | None = None,
        parallel: bool = False,
        **options: object,
    ) -> None:
        """With `parallel`, links may share both ends. The options are the library's, such as `fill_triangles`."""
        lists = {"simplices": simplices, "polygons": polygons}
        cells: Record = {key: [list(cell) for cell in own] for key, own in lists.items() if own is not None}
        if isinstance(weights := options.get("weights"), Mapping):
            options["weights"] = options_of(weights)
        self.labels = None if labels is None else list(labels)
        counted = {"node_count": None if self.labels is None else len(self.labels), **options}
        cells |= {"links": _cells("links", links, 2), "triangles": _cells("triangles", triangles, 3)}
        self._description: Record = {"cells": {**cells, "parallel": parallel, **options_of(counted)}}
        self._key = uuid.uuid4().hex

    @classmethod
    def _described(cls, description: Record, labels: Iterable[Hashable] | None = None) -> "Complex":
        made = cls(labels=labels)
        made._description = description
        return made

    @classmethod
    def from_boundaries(
        cls, matrices: Iterable[SparseMatrix | ArrayLike], labels: Iterable[Hashable] | None = None
    ) -> "Complex":
        """From B₁, B₂, …, each sparse or dense, with a column for each cell."""
        entries = []
        for matrix in matrices:
            if isinstance(matrix, SparseMatrix):
                sparse = cast(_Entries, matrix.tocoo())
                shape, rows, columns, values = sparse.shape, sparse.row, sparse.col, sparse.data
            else:
                dense = np.atleast_2d(np.asarray(matrix, dtype=float))
                rows, columns = (places.astype(np.int32) for places in np.nonzero(dense))
                shape, values = (dense.shape[0], dense.shape[1]), dense[rows, columns]
            kept = values != 0
            lists = {"rows": rows[kept], "columns": columns[kept], "values": values[kept].astype(float)}
            entries.append({"rowCount": shape[0], "columnCount": shape[1], **lists})
        return cls._described({"boundaries": [entries]}, labels)

    @classmethod
    def from_networkx(cls, graph: Graph, **options: object) -> "Complex":
        """The nodes and the links have the graph's order and direction."""
        places = {node: at for at, (node, _) in enumerate(graph.nodes(data=True))}
        links = [(places[source], places[target]) for source, target, _ in graph.edges(data=True)]
        return cls(links, None, simplices=None, polygons=None, labels=places, parallel=True, **options)

    @classmethod
    def from_toponetx(cls, complex: TopologicalComplex) -> "Complex":
        """The cells have the order and the orientation of its incidence matrices."""
        found = [complex.incidence_matrix(rank, signed=True, index=True) for rank in range(1, complex.dim + 1)]
        nodes = sorted(found[0][0], key=found[0][0].__getitem__) if found else []
        labels = [node[0] if isinstance(node, tuple) and len(node) == 1 else node for node in nodes]
        return cls.from_boundaries([matrix for _, _, matrix in found], labels)

    @property
    def _network(self) -> Record:
        labels = None if self.labels is None else [str(label) for label in self.labels]
        return {**self._description, "key": self._key, "labels": labels}

    @cached_property
    def counts(self) -> tuple[int, ...]:
        """The number of cells in each dimension."""
        return tuple(part(call("counts", {"network": self._network}), "counts", list[int]))

    @property
    def links(self) -> Indices:
        return part(call("links", {"network": self._network}), "cells", Indices).reshape(-1, 2)

    @property
    def triangles(self) -> Indices:
        return part(call("triangles", {"network": self._network}), "cells", Indices).reshape(-1, 3)

    def _split(self, signal: Signal) -> list[Reals | None]:
        """A copy, by dimension."""
        if not isinstance(signal, np.ndarray) and any(np.ndim(own) > 0 for own in signal if own is not None):
            return [None if own is None else values_of(own).astype(float) for own in signal]
        whole = values_of(signal).astype(float)
        if whole.shape != (sum(self.counts),):
            expected = f"{sum(self.counts)} values, or a list with an array for each dimension"
            raise InvalidSignalError(f"the signal has the shape {whole.shape}; expected {expected}")
        return list(np.split(whole, np.cumsum(self.counts)[:-1]))

    def __repr__(self) -> str:
        return f"<Complex with {', '.join(map(str, self.counts))} cells>"


#: What can stand for a complex. A list holds boundary matrices.
ComplexLike = Complex | Graph | TopologicalComplex | Sequence[SparseMatrix | ArrayLike]


def as_complex(given: ComplexLike) -> Complex:
    if isinstance(given, Complex):
        return given
    if isinstance(given, TopologicalComplex):
        return Complex.from_toponetx(given)
    if isinstance(given, Graph):
        return Complex.from_networkx(given)
    if isinstance(given, list | tuple):
        return Complex.from_boundaries(given)
    expected = "a Complex, a NetworkX graph, a TopoNetX complex or a list of boundary matrices"
    raise InvalidComplexError(f"found a {type(given).__name__}; expected {expected}")


def ngf(node_count: int, *, flavor: int = -1, dimension: int = 2, beta: float = 0, seed: int = 0) -> Complex:
    """A complex that is grown by the network geometry with flavor."""
    options = {"nodeCount": node_count, "flavor": flavor, "dimension": dimension, "beta": beta, "seed": seed}
    return Complex._described({"ngf": options})
