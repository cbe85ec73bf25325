import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import toponetx

import dirac_sp

FIXED = {"tau": 3, "mass": 0.7}


def test_each_way_to_give_a_complex_matches_the_dense_filter(small, reference):
    complex, b1, b2, signal = small
    ways = [
        complex,
        dirac_sp.Complex(complex.links, complex.triangles),
        [b1, b2],
        [scipy.sparse.csr_array(b) for b in (b1, b2)],
    ]
    for way in ways:
        output = np.concatenate(dirac_sp.denoise(way, signal, **FIXED).signal)
        np.testing.assert_allclose(output, reference(b1, b2, signal, **FIXED), atol=1e-6)


@pytest.mark.parametrize("kind", [toponetx.SimplicialComplex, toponetx.CellComplex])
def test_toponetx(kind, reference):
    given = kind([["a", "b", "c"], ["b", "c", "d"]])
    b1, b2 = (given.incidence_matrix(rank, signed=True).toarray() for rank in (1, 2))
    signal = np.arange(11.0)
    result = dirac_sp.denoise(given, signal, **FIXED)
    np.testing.assert_allclose(np.concatenate(result.signal), reference(b1, b2, signal, **FIXED), atol=1e-6)
    assert sorted(result.nodes.index) == list("abcd")


def test_a_graph_with_an_array_has_its_order():
    links = dirac_sp.denoise(
        nx.cycle_graph("abcd", nx.DiGraph), links=[10, np.nan, 10, 10], conserved=True, noise=0.01
    ).links
    assert links.output["b", "c"] == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize(
    ("order", "kind", "tolerance"), [("C", np.float64, 1e-6), ("F", np.float64, 1e-6), ("F", np.float32, 1e-3)]
)
def test_a_matrix_in_either_order(small, reference, order, kind, tolerance):
    complex, b1, b2, signal = small
    signals = np.random.default_rng(1).normal(size=(40, len(signal))).astype(kind, order=order)
    before = signals.copy()
    result = dirac_sp.denoise_matrix(complex, signals, **FIXED)
    np.testing.assert_allclose(result.output, reference(b1, b2, signals, **FIXED), atol=tolerance)
    assert result.output.dtype == kind and (signals == before).all()


def test_two_threads_give_the_same():
    complex = dirac_sp.ngf(3000)
    signals = np.random.default_rng(1).normal(size=(24, sum(complex.counts)))
    one, two = (dirac_sp.denoise_matrix(complex, signals, tau=1, threads=threads).output for threads in (1, 2))
    np.testing.assert_allclose(two, one, atol=1e-6)


def test_a_bad_row_is_blank_and_warned_of(small):
    signals = np.array([small[3], small[3]])
    signals[1, 0] = np.inf
    with pytest.warns(dirac_sp.DiracWarning) as caught:
        result = dirac_sp.denoise_matrix(small[0], signals, **FIXED)
    assert list(result.status) == [0, 2] and np.isnan(result.output[1]).all() and "signal 1" in str(caught[0].message)


def test_spectra_and_test_signals(small):
    complex, b1, _, _ = small
    np.testing.assert_allclose(dirac_sp.eigenpairs(complex, largest=3).values, np.linalg.svd(b1)[1][2::-1], atol=1e-6)
    band = dirac_sp.generate_band(complex)
    assert dirac_sp.spectral_density(complex, band).energy.sum() == pytest.approx(1, abs=0.01)
    assert (dirac_sp.betti_numbers(complex), len(dirac_sp.generate_noise(complex, 1))) == ((1, 0, 0), len(band))


def test_bad_complexes_and_shapes_are_refused_each_time(small):
    bad = dirac_sp.Complex([[0, 0]])
    for _ in range(2):
        with pytest.raises(dirac_sp.InvalidComplexError):
            dirac_sp.denoise(bad, links=[1])
    with pytest.raises(dirac_sp.InvalidComplexError, match="rows of 2"):
        dirac_sp.Complex([[0, 1, 2], [1, 2, 3]])
    with pytest.raises(dirac_sp.InvalidSignalError, match="expected rows of 115"):
        dirac_sp.denoise_matrix(small[0], np.zeros((115, 3)))


def test_more_complexes_than_the_engine_keeps():
    complexes = [dirac_sp.Complex([[0, 1]], node_count=count) for count in range(2, 9)]
    assert [dirac_sp.betti_numbers(one)[0] for one in complexes * 2] == list(range(1, 8)) * 2


def test_masked_values_are_gaps_and_other_kinds_are_refused():
    ring = dirac_sp.Complex([[0, 1], [1, 2], [2, 0]])
    links = dirac_sp.denoise(ring, links=np.ma.masked_equal([5, -99, 5], -99), conserved=True, noise=0.01).links
    assert (links.status.iloc[1], links.output.iloc[1]) == ("inferred", pytest.approx(5, abs=0.01))
    for values in ([1j, 2, 3], ["a", "b", "c"]):
        with pytest.raises(dirac_sp.InvalidSignalError):
            dirac_sp.denoise(ring, links=values)


def test_a_polygon_has_a_curl():
    square = dirac_sp.Complex([[0, 1], [1, 2], [2, 3], [3, 0]], polygons=[[0, 1, 2, 3]])
    np.testing.assert_allclose(dirac_sp.decompose(square, links=[4, 0, 0, 0]).links.curl, 1, atol=1e-7)


@pytest.mark.filterwarnings("ignore::dirac_sp.DiracWarning")
def test_a_model_filters_a_matrix_as_it_does_each_row(small):
    complex, _, _, signal = small
    signals = np.random.default_rng(2).normal(size=(3, len(signal)))
    model = dirac_sp.fit(complex, signals, noise=0.5)
    each = [np.concatenate(model.apply(complex, row).signal) for row in signals]
    np.testing.assert_allclose(dirac_sp.denoise_matrix(complex, signals, model=model).output, each, atol=1e-6)
    assert abs(signals - each).max() > 0.01
