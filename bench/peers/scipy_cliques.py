"""Clique complexes on SciPy, with the boundary matrices ready. Usage and files are as for scipy_peer.py.

The task lsqr decomposes a flow, and writes its curl part. The task fill does so from the links alone, and first lists
the triangles. The others filter both sectors at a fixed mass.
"""
import json
import sys
from pathlib import Path
from time import perf_counter

import numpy as np
import scipy.sparse as sp
from scipy.linalg.blas import zaxpy
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import lsqr

sys.dont_write_bytecode = True
from scipy_peer import FIXED_MASS, TAU, TOLERANCE, Iterative, coupling, factor, read

Z = complex(FIXED_MASS, TAU**-0.5)


def in_range(matrix, values):
    return matrix @ lsqr(matrix, values, atol=1e-10, btol=1e-10, iter_lim=10**5)[0]


def conjugate_orthogonal(matrix, right):
    """Conjugate gradients for a complex symmetric matrix."""
    x, r, p = np.zeros_like(right), right.copy(), right.copy()
    squares, goal = r @ r, (TOLERANCE * np.linalg.norm(right)) ** 2
    while np.vdot(r, r).real > goal:
        product = matrix @ p
        step = squares / (p @ product)
        zaxpy(p, x, a=step)
        zaxpy(product, r, a=-step)
        before, squares = squares, r @ r
        p *= squares / before
        p += r
    return x


def filter_sector(task, boundary, lower, upper):
    """The Dirac filter on a projected signal. The resolvent is taken on the lower simplices, which are fewer."""
    if task == "cg":
        solver = Iterative(boundary)
        solver.load(lower, upper)
        return solver.solve(FIXED_MASS)
    matrix, right = boundary @ boundary.T - Z * Z * sp.identity(len(lower)), Z * lower + boundary @ upper
    u = factor(matrix.tocsc(), "MMD_AT_PLUS_A").solve(right) if task == "splu" else conjugate_orthogonal(matrix.tocsr(), right)
    return Z.imag * u.imag, Z.imag * (boundary.T @ (u / Z).imag - (1 / Z).imag * upper)


def filled(links, count):
    """The transpose of B2 for every 3-clique, by way of the dense adjacency matrix."""
    low, high = links.min(axis=1), links.max(axis=1)
    number, sign = np.full((count, count), -1, np.int32), np.where(links[:, 0] < links[:, 1], 1.0, -1.0)
    number[low, high] = np.arange(len(links))
    above = number >= 0
    base, apex = np.nonzero(above[low] & above[high])
    sides = np.column_stack([base, number[high[base], apex], number[low[base], apex]])
    entries = sign[sides] * [1, 1, -1]
    return sp.csr_matrix((entries.ravel(), sides.ravel(), np.arange(0, sides.size + 1, 3)), (len(base), len(links)))


def main(folder, task):
    links, triangles, (a, b, c) = read(folder)
    b1, b2t = (coupling(links, triangles, len(a), sector) for sector in [1, 2])
    b1t, b2 = b1.T.tocsr(), b2t.T.tocsr()
    component = connected_components(b1 @ b1t, directed=False)[1]
    best, spent = np.inf, 0
    while spent < 0.3:
        start = perf_counter()
        if task == "fill":
            b1t, b2 = coupling(links, triangles, len(a), 1).T, filled(links, len(a)).T
        gradient, curl = in_range(b1t, b), in_range(b2, b)
        harmonic = b - gradient - curl
        out = [0 * a, curl, 0 * c]
        if task not in ["lsqr", "fill"]:
            mean, lifted = (np.bincount(component, a) / np.bincount(component))[component], in_range(b2t, c)
            one, two = filter_sector(task, b1, a - mean, gradient), filter_sector(task, b2, curl, lifted)
            out = [one[0] + mean, one[1] + two[0] + harmonic, two[1] + c - lifted]
        seconds = perf_counter() - start
        best, spent = min(best, seconds), spent + seconds
    np.concatenate(out).tofile(folder / "out.f64")
    print(json.dumps({"seconds": best, "mass": FIXED_MASS}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
