import multiprocessing
import os
import signal
import threading
from pathlib import Path

import dask.array as da
import nbclient
import nbformat
import numpy as np
import pytest
from distributed import Client, LocalCluster

import dirac_sp
import dirac_sp.dask
from dirac_sp import _engine

RING = dirac_sp.Complex([[0, 1], [1, 2], [2, 0]])
pytestmark = pytest.mark.filterwarnings("ignore::dirac_sp.DiracWarning")


def engine_pid():
    assert dirac_sp.betti_numbers(RING) == (1, 1, 0)
    return _engine._engine.process.pid


def long_work(progress):
    complex = dirac_sp.ngf(50_000)
    dirac_sp.denoise_matrix(
        complex, np.random.default_rng(0).normal(size=(60, 200_000 - 5)), tau=10, threads=1, progress=progress
    )


def test_ctrl_c_stops_the_work_and_leaves_the_package_usable():
    # A job in the background inherits a SIGINT that is ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    before = engine_pid()
    with pytest.raises(KeyboardInterrupt):
        long_work(lambda stage, fraction: threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start())
    assert engine_pid() != before
    with pytest.raises(ProcessLookupError):
        os.kill(before, 0)


def test_a_dead_engine_fails_one_call():
    before = engine_pid()
    with pytest.raises(dirac_sp.EngineError, match="exit status -9"):
        long_work(lambda stage, fraction: os.kill(before, signal.SIGKILL))
    assert engine_pid() != before


def test_a_forked_child_has_its_own_engine():
    before = engine_pid()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(engine_pid) != before
    assert engine_pid() == before


@pytest.fixture(scope="module")
def client():
    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster, Client(cluster) as own:
        yield own


def test_a_cluster_gives_what_one_process_does_though_a_worker_is_killed(client, tmp_path):
    complex = dirac_sp.ngf(2000)
    signals = np.random.default_rng(0).normal(size=(64, sum(complex.counts)))

    def fatal(block, block_info=None):
        # The worker that first comes to this chunk dies, with the results that it holds.
        if block_info[0]["chunk-location"][0] == 5 and not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    filtered = dirac_sp.dask.denoise_matrix(complex, da.from_array(signals, chunks=(8, 1000)), tau=10, mass=1)
    output = filtered.map_blocks(fatal, dtype=float).compute()
    np.testing.assert_allclose(output, dirac_sp.denoise_matrix(complex, signals, tau=10, mass=1).output, atol=1e-9)
    assert (tmp_path / "killed").exists()
    client.wait_for_workers(2)


def test_each_worker_keeps_its_engine(client):
    before = client.run(lambda: (dirac_sp.betti_numbers(dirac_sp.ngf(5)), _engine._engine.process.pid)[1])
    dirac_sp.dask.denoise_matrix(RING, da.ones((40, 6), chunks=4), tau=1, mass=1).compute()
    assert client.run(lambda: _engine._engine.process.pid) == before and len(set(before.values())) == 2


def test_series_on_separate_networks(client):
    complexes, random = [RING, dirac_sp.ngf(6)], np.random.default_rng(0)
    series = [random.normal(size=(60, sum(one.counts))).cumsum(axis=0) for one in complexes]
    for one in series:
        one[random.random(one.shape) < 0.1] = np.nan
    outputs = dirac_sp.dask.denoise_series(complexes, [da.from_array(one, chunks=20) for one in series])
    for complex, one, output in zip(complexes, series, outputs, strict=True):
        np.testing.assert_array_equal(output.compute(), dirac_sp.denoise_series_matrix(complex, one).output)
        assert not np.isnan(output.compute()).any()


def test_the_example_notebook_shows_its_reports():
    folder = Path(__file__).parents[2] / "examples"
    notebook = nbformat.read(folder / "town.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    shown = [
        output.get("data", {}).get("text/html", "") for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert sum(text.startswith("<iframe") for text in shown) == 2
