"""Messages between Python and the engine: four bytes of length, that much JSON, then the bytes of its arrays."""

import json
import math
import struct
from collections.abc import Mapping
from io import RawIOBase
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidOptionError

Reals = NDArray[np.float64]
Record = dict[str, object]
Kind = TypeVar("Kind")

_KINDS: "dict[str, type[np.generic[object]]]" = {"f8": np.float64, "f4": np.float32, "i4": np.int32, "u1": np.uint8}


def part(record: Mapping[str, object], key: str, kind: type[Kind]) -> Kind:
    """A part of an answer, whose type the engine guarantees."""
    return cast(Kind, record.get(key))


def _plain(value: object, arrays: list[memoryview]) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {key: _plain(one, arrays) for key, one in value.items() if one is not None}
    if isinstance(value, list | tuple | set | range):
        return [one if type(one) is str else _plain(one, arrays) for one in value]
    array = np.asarray(value)
    if array.ndim == 0 or array.dtype.kind not in "biuf":
        if array.ndim > 0:
            return _plain(array.tolist(), arrays)
        raise InvalidOptionError(f"found a {type(value).__name__}; expected numbers, text, or lists of them")
    kind = next((name for name, one in _KINDS.items() if array.dtype == one), "f8")
    flat = np.ascontiguousarray(array, dtype=_KINDS[kind]).reshape(-1)
    arrays.append(flat.data.cast("B") if flat.size else memoryview(b""))
    return {"$array": kind, "length": flat.size}


def encode(message: Mapping[str, object]) -> list[memoryview]:
    arrays: list[memoryview] = []
    head = json.dumps(_plain(message, arrays)).encode()
    return [memoryview(struct.pack("=I", len(head)) + head), *arrays]


def write(pipe: RawIOBase, pieces: list[memoryview]) -> None:
    for piece in pieces:
        while len(piece):
            piece = piece[pipe.write(piece) or 0 :]


def _fill(pipe: RawIOBase, view: memoryview) -> None:
    while len(view):
        count = pipe.readinto(view)
        if not count:
            raise EOFError
        view = view[count:]


def read(pipe: RawIOBase) -> Record:
    def take(count: int) -> bytearray:
        data = bytearray(count)
        _fill(pipe, memoryview(data))
        return data

    def revive(record: Record) -> object:
        if "$array" not in record:
            return float(part(record, "$number", str)) if "$number" in record else record
        array = np.empty(part(record, "length", int), dtype=_KINDS[part(record, "$array", str)])
        _fill(pipe, array.view(np.uint8).data)
        return array

    return cast(Record, json.loads(take(struct.unpack("=I", take(4))[0]), object_hook=revive))
