"""Spectra and test signals. The options are those of the library's analysis, in snake case."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ._complex import ComplexLike, Signal, as_complex
from ._engine import call
from ._errors import warn_of_result
from ._options import options_of
from ._wire import Reals, Record, part


def _ask(task: str, complex: ComplexLike, options: dict[str, object], signal: Signal | None = None) -> Record:
    own = as_complex(complex)
    split = None if signal is None else own._split(signal)
    return call(task, {"network": own._network, "signal": split, "options": options_of(options)})


def betti_numbers(complex: ComplexLike) -> tuple[int, ...]:
    return tuple(part(_ask("betti", complex, {}), "numbers", list[int]))


def generate_band(complex: ComplexLike, **options: object) -> Reals:
    """A band of eigenvectors of norm 1, with all dimensions end to end."""
    return np.concatenate(part(_ask("band", complex, options), "signal", list[Reals]))


def generate_noise(complex: ComplexLike, alpha: float, **options: object) -> Reals:
    """Noise that is white in one sector, with the expected norm `alpha`."""
    return np.concatenate(part(_ask("noise", complex, {**options, "alpha": alpha}), "signal", list[Reals]))


@dataclass(frozen=True)
class Eigenpairs:
    values: Reals
    #: One a row.
    vectors: Reals
    residual: float
    converged: bool


def eigenpairs(complex: ComplexLike, **options: object) -> Eigenpairs:
    """The Dirac operator's in one `sector`: all, the `smallest`, the `largest`, or those `near` a value."""
    answer = _ask("eigenpairs", complex, options)
    vectors = np.array([np.concatenate(vector) for vector in part(answer, "vectors", list[list[Reals]])])
    warn_of_result([], part(answer, "converged", bool))
    return Eigenpairs(
        part(answer, "values", Reals), vectors, part(answer, "residual", float), part(answer, "converged", bool)
    )


def spectral_density(complex: ComplexLike, signal: Signal | None = None, **options: object) -> pd.DataFrame:
    """The density of states and a signal's energy, against the eigenvalue."""
    answer = _ask("density", complex, options, signal)
    keys = ["states"] if signal is None else ["states", "energy"]
    index = pd.Index(part(answer, "lambda", Reals), name="eigenvalue")
    return pd.DataFrame({key: part(answer, key, Reals) for key in keys}, index=index)
