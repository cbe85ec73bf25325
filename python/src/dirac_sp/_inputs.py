"""What a caller gives, as a request: tables, or a complex with arrays."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._complex import Complex, ComplexLike, Graph, Signal, TopologicalComplex, as_complex, values_of
from ._errors import InvalidOptionError
from ._options import options_of
from ._wire import Record

#: A table with the vertices and the values, or beside a complex just the values.
Values = pd.DataFrame | ArrayLike

DIMENSIONS = ("nodes", "links", "triangles")


def _cells_of(column: "pd.Series[float]") -> object:
    """Whole numbers that a double would round are labels, and go as text."""
    kind = column.dtype.kind
    if kind == "f" or (kind in "iu" and not (column.abs() > 2**53).any()):
        return column.to_numpy(dtype=float, na_value=np.nan, copy=True)
    return ["" if blank else str(cell) for cell, blank in zip(column.tolist(), column.isna().tolist(), strict=True)]


def table_of(frame: pd.DataFrame) -> Record:
    """An index that has names counts as the first columns."""
    names = [(level, name) for level, name in enumerate(frame.index.names) if name is not None]
    levels = [(name, pd.Series(frame.index.get_level_values(at))) for at, name in names if name not in frame]
    columns = [*levels, *((name, frame.iloc[:, at]) for at, name in enumerate(frame.columns))]
    return {"names": [str(name) for name, _ in columns], "columns": [_cells_of(column) for _, column in columns]}


def _frames_of(graph: Graph) -> dict[str, pd.DataFrame]:
    nodes, links = list(graph.nodes(data=True)), list(graph.edges(data=True))
    labels = pd.Index([node for node, _ in nodes], name="node", tupleize_cols=False)
    places = {node: at for at, (node, _) in enumerate(nodes)}
    codes = [[places[link[end]] for link in links] for end in (0, 1)]
    ends = pd.MultiIndex(levels=[cast(list[Hashable], labels)] * 2, codes=codes, names=["source", "target"])
    table = pd.DataFrame([own for _, own in nodes], index=labels)
    placed = ["x", "y"] if {"x", "y"} <= set(table.columns) else []
    frames = {"links": pd.DataFrame([own for _, _, own in links], index=ends), "nodes": table.drop(columns=placed)}
    return {**frames, "positions": table[placed]} if placed else frames


@dataclass
class Inputs:
    request: Record
    complex: Complex | None = None
    #: The index of each table, by its role.
    indexes: "dict[str, pd.Index[int]]" = field(default_factory=dict)


def inputs_of(
    network: ComplexLike | pd.DataFrame | None,
    signal: Signal | None,
    given: Mapping[str, Values | None],
    keywords: Mapping[str, object],
) -> Inputs:
    values = {role: own for role, own in given.items() if own is not None}
    options = options_of(keywords)
    if isinstance(network, Graph) and not isinstance(network, TopologicalComplex) and signal is None and not values:
        values = dict(_frames_of(network))
        if network.is_multigraph():
            options.setdefault("duplicates", "separate")
        network = None
    if isinstance(network, pd.DataFrame) and signal is None and not values.keys() & DIMENSIONS:
        values["links"], network = network, None
    if network is None or isinstance(network, pd.DataFrame):
        values = {role: own.to_frame() if isinstance(own, pd.Series) else own for role, own in values.items()}
    frames = {role: own for role, own in values.items() if isinstance(own, pd.DataFrame)}
    if network is None or isinstance(network, pd.DataFrame):
        if signal is not None or len(frames) < len(values) or not frames:
            raise InvalidOptionError("expected DataFrames, such as links=frame, or a complex and then arrays")
        frames |= {} if network is None else {"complex": network}
        tables = {role: table_of(frame) for role, frame in frames.items()}
        return Inputs({"tables": tables, "options": options}, None, {role: own.index for role, own in frames.items()})
    if frames or values.keys() - DIMENSIONS or (signal is not None and values):
        raise InvalidOptionError("beside a complex, expected either a signal, or arrays for nodes, links and triangles")
    complex = as_complex(network)
    arrays = [None if role not in values else values_of(values[role]).astype(float) for role in DIMENSIONS]
    split = complex._split(signal) if signal is not None else arrays if values else None
    indexes = {role: own.index for role, own in values.items() if isinstance(own, pd.Series)}
    return Inputs({"network": complex._network, "signal": split, "options": options}, complex, indexes)
