import pickle
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dirac_sp

pytestmark = pytest.mark.filterwarnings("ignore::dirac_sp.DiracWarning")


def fork(**more):
    return pd.DataFrame(
        {"from": ["in", "left", "j"], "to": ["j", "j", "right"], "q": [1000, -300, None], **more}, index=[7, 7, "x"]
    )


def test_results_lie_on_the_callers_index_and_direction():
    links = dirac_sp.denoise(links=fork(), conserved=True, noise=10).links
    assert list(links.index) == [7, 7, "x"]
    assert list(links.status) == ["observed", "observed", "inferred"]
    np.testing.assert_allclose(links.output, [1000, -300, 700], atol=1)
    assert links.deviation.iloc[2] == pytest.approx(10 * 2**0.5, rel=0.05)


def test_merged_and_skipped_rows_keep_their_places():
    frame = pd.DataFrame({"source": [1, 2, 3, 2], "target": [2, 1, 3, 3], "q": [10, 4, 1, 6]})
    result = dirac_sp.denoise(links=frame, duplicates="sum", skip_self_loops=True, tau=0)
    np.testing.assert_allclose(result.links.output, [6, -6, np.nan, 6])
    assert (result.links.status[2], list(result.nodes.index)) == ("skipped", [1, 2, 3])


def test_the_town_gets_nearer_its_truth_and_reports(town):
    roads, truth = town("roads"), town("truth").cars
    result = dirac_sp.denoise(links=roads, positions=town("nodes"))
    assert (result.links.output - truth).abs().mean() < 0.5 * (roads.cars - truth).abs().mean()
    assert re.search(r"flow is conserved.*`conserved`", str(result), re.S)
    assert re.match(r"<iframe .*srcdoc=\"&lt;!doctype html.*Denoising report", result._repr_html_(), re.S)


def test_values_by_id_and_a_named_index():
    network = fork(link_id=[11, 12, 13]).drop(columns="q")
    counts = pd.DataFrame({"q": [700.0, 1000.0]}, index=pd.Index([13, 11], name="link_id"))
    np.testing.assert_allclose(dirac_sp.denoise(network, links=counts, tau=0).links.output, [700, 1000])


def test_a_graph_gives_its_attributes():
    graph = nx.DiGraph()
    graph.add_edges_from([((0, 0), "j", {"q": 1000}), ("j", "left", {"q": 300}), ("j", "right")])
    links = dirac_sp.denoise(graph, conserved=True, noise=10).links
    assert links.output["j", "right"] == pytest.approx(700, abs=1)


def test_decompose_ranks_and_names_loops():
    frame = pd.DataFrame({"from": list("aba"), "to": list("bcc"), "margin": [1, 1, 1]})
    parts = dirac_sp.decompose(links=frame, fill_triangles=True)
    np.testing.assert_allclose(parts.links.curl, [1 / 3, 1 / 3, -1 / 3], atol=1e-7)
    assert parts.nodes["rank"].to_dict() == {"a": 3, "b": 2, "c": 1}
    assert (set(parts.loops.nodes[0]), parts.loops["sum"][0]) == ({"a", "b", "c"}, pytest.approx(1))
    assert "Decomposition" in parts.to_html()


def test_a_model_is_stored_and_refuses_another_network(town, tmp_path):
    roads = town("roads")
    dirac_sp.fit(links=roads).save(tmp_path / "model.json")
    model = pickle.loads(pickle.dumps(dirac_sp.Model.load(tmp_path / "model.json")))
    error = (model.apply(links=roads).links.output - town("truth").cars).abs().mean()
    assert error < 0.5 * (roads.cars - town("truth").cars).abs().mean()
    with pytest.raises(dirac_sp.InvalidTableError, match="another order"):
        model.apply(links=roads[::-1])


def test_a_series_wide_and_long(town):
    week = town("week", index_col=0, parse_dates=True)
    result = dirac_sp.denoise_series(week, town("counters"))
    assert result.output.index.equals(week.index) and result.output.columns.equals(week.columns)
    assert (result.period, sorted(result.episodes.kind)) == (24, ["dead", "reversed", "stuck"])
    assert result.output.notna().all(axis=None) and (result.output - week).abs().median(axis=None) < 10
    assert "Series report" in result.to_html()
    long = week.melt(ignore_index=False, var_name="id").reset_index().merge(town("counters")).drop(columns="id")
    again = dirac_sp.denoise_series(long, time_column="time").output
    np.testing.assert_allclose(again.value, result.output.to_numpy().ravel("F"), atol=0.5)


def test_errors_are_typed_and_name_keywords_and_rows():
    with pytest.raises(dirac_sp.InvalidTableError, match=r"links, row 1: .*also on row 0.*duplicates='sum'") as caught:
        dirac_sp.denoise(links=pd.DataFrame({"from": ["a", "b"], "to": ["b", "a"], "q": [5, 1]}))
    assert caught.value.code == "invalid-file"
    for options, pattern in [
        ({"nois": 1}, "nois"),
        ({"terminals": "nowhere"}, "nowhere"),
        ({"max_iterations": -1}, "max_iterations"),
    ]:
        with pytest.raises(dirac_sp.InvalidOptionError, match=pattern):
            dirac_sp.denoise(links=fork(), **options)


def test_warnings_point_at_the_caller(town):
    roads = town("roads").fillna(0).assign(street="High Street")
    with pytest.warns(dirac_sp.DiracWarning) as caught:
        dirac_sp.denoise(links=roads, tau=1, initial_mass=3, max_iterations=1)
    assert {dirac_sp.ReadingWarning, dirac_sp.ConvergenceWarning} <= {one.category for one in caught}
    assert {one.filename for one in caught} == {__file__}


def test_odd_labels_stay_apart():
    odd = pd.DataFrame({"from": ["007", "7", "=a, b", "NA"], "to": ["NA", "007", "7", "é"], "cars": [4, -3, 2.5, 0.1]})
    result = dirac_sp.denoise(links=odd, tau=0)
    np.testing.assert_allclose(result.links.output, odd.cars)
    assert set(result.nodes.index) == {"007", "7", "=a, b", "NA", "é"}


def test_a_lone_frame_or_a_series_on_the_ends_holds_the_links():
    for result in (
        dirac_sp.denoise(fork(), conserved=True, noise=10),
        dirac_sp.denoise(links=fork().set_index(["from", "to"]).q, conserved=True, noise=10),
    ):
        np.testing.assert_allclose(result.links.output, [1000, -300, 700], atol=1)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"noise": fork().q}, "noise_column"),
        ({"noise": {"links": [1, 2, 3]}}, "noise_column"),
        ({"conserved": {"except": [0]}}, "terminals"),
    ],
)
def test_cells_by_number_are_refused_beside_tables(options, advice):
    with pytest.raises(dirac_sp.InvalidOptionError, match=advice):
        dirac_sp.denoise(links=fork(), **options)
