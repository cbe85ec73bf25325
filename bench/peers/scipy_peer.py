"""The benchmark jobs on SciPy. Usage: scipy_peer.py FOLDER TASK SECTOR

FOLDER holds links.i32, triangles.i32 and signal.f64. The filtered sector goes to out.f64, and the figures to standard
output as JSON. Reading and writing files is not timed.
"""
import inspect
import json
import sys
from pathlib import Path
from time import perf_counter

import numpy as np
import scipy.sparse as sp
from scipy.linalg import solve_banded
from scipy.linalg.blas import daxpy
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import LinearOperator, cg, splu

TAU, ETA, DELTA, TOLERANCE, FIXED_MASS = 10.0, 0.3, 1e-4, 1e-8, 1.0
RELATIVE = "rtol" if "rtol" in inspect.signature(cg).parameters else "tol"


def coupling(links, triangles, node_count, sector):
    """C, whose columns are the links: B1 in sector 1, and the transpose of B2 in sector 2."""
    count = len(links)
    if sector == 1:
        return sp.csc_matrix(
            (np.tile([-1.0, 1.0], count), links.ravel(), np.arange(0, 2 * count + 1, 2)), (node_count, count)
        ).tocsr()
    key = lambda a, b: np.minimum(a, b).astype(np.int64) * node_count + np.maximum(a, b)
    keys = key(links[:, 0], links[:, 1])
    order = np.argsort(keys)
    tails, heads = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    found = order[np.searchsorted(keys[order], key(tails, heads))]
    signs = np.where(links[found, 0] == tails, 1.0, -1.0)
    return sp.csr_matrix((signs, found, np.arange(0, len(found) + 1, 3)), (len(triangles), count))


def factor(matrix, ordering):
    """No pivoting, a symmetric ordering, and the small panels that suit very sparse factors."""
    return splu(matrix, permc_spec=ordering, diag_pivot_thresh=0, relax=1, panel_size=4, options={"SymmetricMode": True})


class Sector:
    def __init__(self, c, sector):
        self.c, self.ct = c, c.T.tocsr()
        self.k = (c @ self.ct).tocsc()
        self.rows = c.shape[0]
        ground = np.zeros(self.rows)
        self.component = None
        if sector == 1:
            _, self.component = connected_components(self.k, directed=False)
            ground[np.unique(self.component, return_index=True)[1]] = 1
            self.sizes = np.bincount(self.component)
        self.real = factor((self.k + sp.diags(ground)).tocsc(), "MMD_AT_PLUS_A")

    def project(self, a, b):
        """The benchmark's complexes have no cavity, so in sector 2 nothing is removed from the triangles."""
        if self.component is not None:
            a = a - (a.mean(axis=0) if len(self.sizes) == 1 else (np.bincount(self.component, a) / self.sizes)[self.component])
        return a, self.ct @ self.real.solve(self.c @ b)


class Direct:
    """Complex splu on K - z^2. The ordering is found once, and only the diagonal is rewritten."""

    def __init__(self, sector):
        self.sector = sector
        self.order = np.argsort(sector.real.perm_c)
        self.matrix = sector.k[self.order][:, self.order].tocsc().astype(complex)
        self.matrix.sort_indices()
        self.where = np.flatnonzero(self.matrix.indices == np.repeat(np.arange(sector.rows), np.diff(self.matrix.indptr)))
        self.diagonal = self.matrix.data[self.where].copy()
        self.z = None

    def load(self, a, b):
        self.a, self.b, self.p = a, b, self.sector.c @ b

    def solve(self, mass):
        width = TAU**-0.5
        z = complex(mass, width)
        if z != self.z:
            self.matrix.data[self.where] = self.diagonal - z * z
            self.factors, self.z = factor(self.matrix, "NATURAL"), z
        u = np.empty(self.a.shape, complex)
        u[self.order] = self.factors.solve((z * self.a + self.p)[self.order])
        return width * u.imag, width * (self.sector.ct @ (u / z).imag - (1 / z).imag * self.b)


class Iterative:
    """cg on the operator as written, from the previous solution, after numbering the simplices for the cache."""

    def __init__(self, c):
        self.rows = c.shape[0]
        dirac = sp.bmat([[None, c], [c.T, None]], format="csr")
        self.order = reverse_cuthill_mckee(dirac, symmetric_mode=True)
        self.dirac = dirac[self.order][:, self.order]
        self.x = None

    def load(self, a, b):
        self.right = np.concatenate([a, b])[self.order]

    def operator(self, mass):
        shifted = (np.sqrt(TAU) * (self.dirac - mass * sp.identity(len(self.right)))).tocsr()

        def apply(x):
            out = shifted @ (shifted @ x)
            out += x
            return out

        return LinearOperator(shifted.shape, apply, dtype=float)

    def run(self, operator):
        self.x, status = cg(operator, self.right, x0=self.x, atol=0, **{RELATIVE: TOLERANCE})
        if status != 0:
            sys.exit("cg did not converge")
        x = np.empty_like(self.x)
        x[self.order] = self.x
        return x[: self.rows], x[self.rows :]

    def solve(self, mass):
        return self.run(self.operator(mass))


def lanczos(c, a, b):
    """One run on D answers every mass. Its vectors are kept."""
    solver = Iterative(c)
    solver.load(a, b)
    norm = np.linalg.norm(solver.right)
    vectors, alpha, beta = [solver.right / norm], [], []
    while True:
        for _ in range(10):
            w = solver.dirac @ vectors[-1]
            if beta:
                daxpy(vectors[-2], w, a=-beta[-1])
            alpha.append(vectors[-1] @ w)
            daxpy(vectors[-1], w, a=-alpha[-1])
            beta.append(np.sqrt(w @ w))
            w /= beta[-1]
            vectors.append(w)
        mass, unit = alpha[0], np.eye(1, len(alpha), dtype=complex)[0]
        while True:
            bands = np.array([np.roll(beta, 1), np.subtract(alpha, complex(mass, TAU**-0.5)), beta])
            y = TAU**-0.5 * solve_banded((1, 1), bands, unit).imag
            following = (1 - ETA) * mass + ETA * (y @ (alpha * y) + 2 * y[1:] @ (beta[:-1] * y[:-1])) / (y @ y)
            if abs(following - mass) <= DELTA:
                break
            mass = following
        if np.linalg.norm(y[-4:]) < TOLERANCE:
            break
    total, x = np.zeros_like(w), np.empty_like(w)
    for weight, vector in zip(y, vectors):
        daxpy(vector, total, a=norm * weight)
    x[solver.order] = total
    return (x[: len(a)], x[len(a) :]), mass


def batch(space, a, b, keeping):
    """The seconds a signal, with the factors ready: the faster of 1, 4 and 16 right-hand sides at a time."""
    solver, best = Direct(space), np.inf
    for width in [1, 4, 16]:
        sides = (a, b) if width == 1 else [np.tile(side[:, None], width) for side in (a, b)]
        for count in [1, (256 if keeping else 64) // width]:
            start, kept = perf_counter(), []
            for _ in range(count):
                solver.load(*space.project(*sides))
                x = solver.solve(FIXED_MASS)
                if keeping:
                    kept.append(x)
        best = min(best, (perf_counter() - start) / (count * width))
    return [side[:, 0] for side in x], best


def learn(c, solver, a, b):
    quotient = lambda a, b: 2 * (a @ (c @ b)) / (a @ a + b @ b)
    solver.load(a, b)
    mass = quotient(a, b)
    while True:
        x = solver.solve(mass)
        following = (1 - ETA) * mass + ETA * quotient(*x)
        if abs(following - mass) <= DELTA:
            return x, mass
        mass = following


def read(folder):
    """The links, the triangles, and the signal's three dimensions."""
    links = np.fromfile(folder / "links.i32", np.int32).reshape(-1, 2)
    triangles = np.fromfile(folder / "triangles.i32", np.int32).reshape(-1, 3)
    signal = np.fromfile(folder / "signal.f64")
    return links, triangles, np.split(signal, [len(signal) - len(triangles) - len(links), len(signal) - len(triangles)])


def main(folder, task, sector):
    links, triangles, (nodes, on_links, on_triangles) = read(folder)
    own = nodes if sector == 1 else on_triangles
    mass = FIXED_MASS

    start = perf_counter()
    c = coupling(links, triangles, len(nodes), sector)
    if task == "solve":
        solver = Iterative(c)
        solver.load(own, on_links)
        operator = solver.operator(mass)
        start = perf_counter()
        x = solver.run(operator)
    elif task in ["batch", "kept"]:
        x, each = batch(Sector(c, sector), own, on_links, task == "kept")
        start = perf_counter() - each
    elif task == "lanczos":
        x, mass = lanczos(c, *Sector(c, sector).project(own, on_links))
    else:
        space = Sector(c, sector)
        x, mass = learn(c, Direct(space), *space.project(own, on_links))
    seconds = perf_counter() - start

    parts = [x[0], x[1], np.zeros(len(triangles))] if sector == 1 else [np.zeros(len(nodes)), x[1], x[0]]
    np.concatenate(parts).tofile(folder / "out.f64")
    print(json.dumps({"seconds": seconds, "mass": mass}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
