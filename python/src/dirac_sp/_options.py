"""Keywords as the library's options, which the engine checks."""

import re
from collections.abc import Iterable, Mapping

from ._errors import snake
from ._wire import Record

_LISTS = ("value_columns", "score_columns", "missing", "terminals", "vertex_columns")


def camel(name: str) -> str:
    return re.sub(r"_([a-z])", lambda letter: letter[1].upper(), name)


def options_of(keywords: Mapping[str, object]) -> Record:
    """Names of columns and labels of nodes become text, and one of them may stand for a list."""
    options = {key: value for key, value in keywords.items() if value is not None}
    if "model" in options:
        options["model"] = getattr(options["model"], "text", options["model"])
    for key in options.keys() & _LISTS:
        value = options[key]
        texts = [str(one) for one in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])]
        options[key] = [texts] if key == "vertex_columns" else texts
    return {camel(key): value for key, value in options.items()}


def in_snake_case(value: object) -> object:
    if isinstance(value, dict):
        return {snake(key): in_snake_case(one) for key, one in value.items()}
    return [in_snake_case(one) for one in value] if isinstance(value, list) else value
