"""The engine's errors and warnings, in Python's terms."""

import re
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import FrameType


class DiracError(Exception):
    """Bad input or misuse. `code` is the library's name for its kind."""

    code = "worker"


class InvalidComplexError(DiracError, ValueError):
    code = "invalid-complex"


class InvalidSignalError(DiracError, ValueError):
    code = "invalid-signal"


class InvalidOptionError(DiracError, ValueError):
    code = "invalid-option"


class InvalidTableError(DiracError, ValueError):
    code = "invalid-file"


class TooLargeError(DiracError):
    code = "too-large"


class NotConvergedError(DiracError):
    code = "not-converged"


class EngineError(DiracError):
    """The engine stopped or failed. The next call starts another."""


class DiracWarning(UserWarning):
    """A caution about a result."""


class ConvergenceWarning(DiracWarning):
    """The result did not converge."""


class ReadingWarning(DiracWarning):
    """What was assumed or left out when a table was read."""


def snake(name: str) -> str:
    return re.sub(r"(?<=[a-z])[A-Z]", lambda letter: "_" + letter[0].lower(), name).replace("-", "_")


_CHOICES = "sum|mean|readings|separate|demands|injections|potentials|keep|replace|flows|differences"
_NAMES = re.compile(
    rf'"(?:[^"\\]|\\.)*"|(?<![\w-])--([a-z][a-z-]*)(?: ({_CHOICES})\b)?'
    r"|\b((?:initial|max|error|node|relative|fit|fill|link)[A-Z][a-z]+)\b|\bline (\d+)"
)


def reworded(text: str) -> str:
    """Names keywords for the command's flags, and rows from 0 for lines. Text in quotes is the user's own."""

    def replace(found: re.Match[str]) -> str:
        flag, choice, option, line = found.groups()
        if flag:
            return f"{snake(flag)}={choice!r}" if choice else f"`{snake(flag)}`"
        return snake(option) if option else f"row {int(line) - 1}" if line else found[0]

    return _NAMES.sub(replace, text)


def error_of(code: str, message: str) -> DiracError:
    kind = next((one for one in DiracError.__subclasses__() if one.code == code), EngineError)
    return kind(reworded(message))


def warn(texts: Iterable[str], kind: type[DiracWarning] = DiracWarning) -> None:
    """The warnings point at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(reworded(text), kind, stacklevel=level)


def warn_of_result(texts: list[str], converged: bool) -> None:
    warn(texts)
    warn([] if converged else ["The result did not converge, so do not rely on it."], ConvergenceWarning)
