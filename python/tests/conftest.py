from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dirac_sp

CLONE = Path(__file__).parents[2]


@pytest.fixture
def town():
    return lambda name, **options: pd.read_csv(CLONE / "examples" / "data" / f"town-{name}.csv", **options)


@pytest.fixture
def small():
    """A complex, its B₁ and B₂ by their definitions, and a random signal."""
    complex = dirac_sp.ngf(30, seed=1)
    nodes, links, triangles = complex.counts
    b1, b2 = np.zeros((nodes, links)), np.zeros((links, triangles))
    places = {}
    for at, (a, b) in enumerate(complex.links):
        b1[a, at], b1[b, at] = -1, 1
        places[a, b], places[b, a] = (at, 1), (at, -1)
    for at, (a, b, c) in enumerate(complex.triangles):
        for side in ((a, b), (b, c), (c, a)):
            b2[places[side][0], at] = places[side][1]
    return complex, b1, b2, np.random.default_rng(0).normal(size=nodes + links + triangles)


@pytest.fixture
def reference():
    """The Dirac filter from a dense eigendecomposition. It keeps the harmonic part."""

    def filtered(b1, b2, signals, tau, mass):
        (nodes, links), size = b1.shape, sum(b1.shape) + b2.shape[1]
        upper = np.zeros((size, size))
        upper[:nodes, nodes : nodes + links], upper[nodes : nodes + links, nodes + links :] = b1, b2
        values, vectors = np.linalg.eigh(upper + upper.T)
        gains = np.where(abs(values) < 1e-9, 1, 1 / (1 + tau * (values - mass) ** 2))
        return (signals @ vectors) * gains @ vectors.T

    return filtered
