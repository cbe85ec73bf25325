"""Denoises signals on the nodes, links and higher cells of a network. The engine is that of the dirac-sp command."""

from ._analysis import Eigenpairs, betti_numbers, eigenpairs, generate_band, generate_noise, spectral_density
from ._batches import MatrixResult, SeriesMatrixResult, denoise_matrix, denoise_series_matrix
from ._complex import Complex, ngf
from ._errors import (
    ConvergenceWarning,
    DiracError,
    DiracWarning,
    EngineError,
    InvalidComplexError,
    InvalidOptionError,
    InvalidSignalError,
    InvalidTableError,
    NotConvergedError,
    ReadingWarning,
    TooLargeError,
)
from ._results import Decomposition, DenoiseResult
from ._series import SeriesResult, denoise_series
from ._snapshots import Model, decompose, denoise, fit

__all__ = [
    "Complex",
    "ConvergenceWarning",
    "Decomposition",
    "DenoiseResult",
    "DiracError",
    "DiracWarning",
    "Eigenpairs",
    "EngineError",
    "InvalidComplexError",
    "InvalidOptionError",
    "InvalidSignalError",
    "InvalidTableError",
    "MatrixResult",
    "Model",
    "NotConvergedError",
    "ReadingWarning",
    "SeriesMatrixResult",
    "SeriesResult",
    "TooLargeError",
    "betti_numbers",
    "decompose",
    "denoise",
    "denoise_matrix",
    "denoise_series",
    "denoise_series_matrix",
    "eigenpairs",
    "fit",
    "generate_band",
    "generate_noise",
    "ngf",
    "spectral_density",
]
