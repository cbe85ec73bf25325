"""The Python package beside Node, independent processes, PyTSPL and PyGSP. Usage: python.py [PART ...]"""

import contextlib
import io
import multiprocessing
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import dirac_sp

Reals = NDArray[np.float64]
Timer = Callable[[], float]

CLONE = Path(__file__).parents[1]
NODES, SIGNALS, TAU = 100_000, 64, 10


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(timers: list[Timer], turns: int) -> list[float]:
    """Medians, after one turn to warm up."""
    rounds = [[timer() for timer in timers] for _ in range(turns + 1)][1:]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def row(*cells: object) -> None:
    print("|", " | ".join(f"{1000 * c:.4g} ms" if isinstance(c, float) else str(c) for c in cells), "|", flush=True)


def noisy_bands(complex: dirac_sp.Complex, count: int) -> Reals:
    band = dirac_sp.generate_band(complex, center=1)
    return np.array([band + dirac_sp.generate_noise(complex, 0.6, seed=seed) for seed in range(count)])


def calls() -> None:
    ring = pd.DataFrame({"from": range(100), "to": np.roll(np.arange(100), 1), "flow": np.sin(np.arange(100))})
    first = (
        "import time, pandas; start = time.perf_counter(); import dirac_sp\n"
        f"dirac_sp.denoise(links=pandas.DataFrame({ring.to_dict('list')})).links; print(time.perf_counter() - start)"
    )
    cold = in_turns([lambda: float(subprocess.check_output([sys.executable, "-Wignore", "-c", first]))], 5)
    row("import and first call, with no option", *cold)
    later = in_turns([partial(seconds_of, lambda: dirac_sp.denoise(links=ring, tau=TAU).links)], 200)
    row("a later call on a DataFrame of 100 links, at a fixed τ", *later)


def node() -> None:
    complex = dirac_sp.ngf(NODES)
    links, triangles, matrix = complex.links, complex.triangles, noisy_bands(complex, SIGNALS)
    jobs: dict[str, Callable[[], object]] = {
        "whole": lambda: dirac_sp.denoise(dirac_sp.Complex(links, triangles), matrix[0], tau=TAU, sector=1, threads=1),
        "fixed": lambda: dirac_sp.denoise_matrix(complex, matrix, tau=TAU, mass=1, threads=1),
        "learned": lambda: dirac_sp.denoise_matrix(complex, matrix[: SIGNALS // 4], tau=TAU, threads=1),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, array in (("links", links), ("triangles", triangles), ("signal", matrix[0]), ("matrix", matrix)):
            array.tofile(Path(folder) / name)
        command = ["node", "--import", "tsx", "bench/peers/node_peer.ts", folder, str(NODES)]
        with subprocess.Popen(command, cwd=CLONE, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:

            def in_node(job: str) -> float:
                assert peer.stdin and peer.stdout
                print(job, file=peer.stdin, flush=True)
                return float(peer.stdout.readline())

            row("Job", "Python", "Node", "Ratio")
            for name, job in jobs.items():
                ours, theirs = in_turns(
                    [partial(seconds_of, job), partial(in_node, name)], 21 if name == "whole" else 5
                )
                row(name, ours, theirs, f"{ours / theirs:.2f}")


def filter_files(paths: list[Path], complex: dirac_sp.Complex) -> float:
    return float(sum(dirac_sp.denoise_matrix(complex, np.load(p), tau=TAU, threads=1).output.sum() for p in paths))


def workers() -> None:
    import dask.array
    from distributed import Client, LocalCluster

    from dirac_sp.dask import denoise_matrix

    complex = dirac_sp.ngf(NODES)
    chunks = np.split(noisy_bands(complex, SIGNALS), 8)
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(2) as pool,
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster),
    ):
        paths = [Path(folder) / f"{at}.npy" for at in range(len(chunks))]
        for path, chunk in zip(paths, chunks, strict=True):
            np.save(path, chunk)
        loaded = [dask.array.from_delayed(dask.delayed(np.load)(path), chunks[0].shape, float) for path in paths]
        total = dask.array.sum(denoise_matrix(complex, dask.array.concatenate(loaded), tau=TAU))
        apart = partial(pool.map, partial(filter_files, complex=complex), [paths[::2], paths[1::2]], 1)
        ours, theirs = in_turns([partial(seconds_of, total.compute), partial(seconds_of, apart)], 5)
        row("two workers; two processes", ours, theirs, f"{ours / theirs:.2f}")


def smooth_flow(count: int) -> None:
    """(I + τB₁ᵀB₁)⁻¹f from a list of links. PyGSP has it as f − τB₁ᵀ(I + τL₀)⁻¹B₁f."""
    # PyTSPL's Gaussian processes would need PyTorch, and play no part here.
    sys.modules.setdefault("pytspl.hogde_gp", ModuleType("unused"))
    import pygsp
    from pytspl.filters import EdgeFlowDenoising
    from pytspl.simplicial_complex import SimplicialComplex
    from scipy import sparse

    links = np.sort(dirac_sp.ngf(count).links, axis=1)
    flow = np.random.default_rng(0).normal(size=len(links))
    ends = (links.ravel(), np.arange(links.size) // 2)

    def boundary() -> sparse.csr_array:
        return sparse.csr_array((np.tile([-1.0, 1.0], len(links)), ends))

    def ours() -> Reals:
        return dirac_sp.denoise(dirac_sp.Complex(links), [np.zeros(count), flow], tau=TAU, mass=0, threads=1).signal[1]

    def by_pygsp() -> Reals:
        b1, upper = boundary(), sparse.csr_matrix((np.ones(len(links)), links.T), shape=(count, count))
        graph = pygsp.graphs.Graph(upper + upper.T)
        return np.asarray(
            flow - TAU * b1.T @ pygsp.learning.regression_tikhonov(graph, b1 @ flow, np.ones(count, bool), TAU)
        )

    def by_pytspl() -> Reals:
        own = EdgeFlowDenoising(SimplicialComplex(list(range(count)), [tuple(link) for link in links.tolist()]))
        with contextlib.redirect_stdout(io.StringIO()):
            own.denoise(flow, flow, "L1L", [TAU])
        return np.asarray(own.history["f_estimated"])

    # PyTSPL's matrices are dense: 3 GB each at 10⁴ nodes.
    ways = [ours, by_pygsp, by_pytspl][: 3 if count <= 1000 else 2]
    b1 = boundary()
    errors = [np.linalg.norm(x + TAU * b1.T @ (b1 @ x) - flow) / np.linalg.norm(flow) for x in (way() for way in ways)]
    times = in_turns([partial(seconds_of, way) for way in ways], 3)
    row(count, *times, "residuals " + ", ".join(f"{error:.0e}" for error in errors))


def peers() -> None:
    row("Nodes", "dirac-sp", "PyGSP", "PyTSPL")
    for count in (100, 1000, NODES):
        smooth_flow(count)


if __name__ == "__main__":
    warnings.simplefilter("ignore", dirac_sp.DiracWarning)
    for part in (calls, node, workers, peers):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
