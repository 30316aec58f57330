import pytest

from clustering import InputError, cluster, compare
from clustering.analysis.comparison import known_groups
from clustering.figures.comparison import flow_diagram
from clustering.figures.curves import curvature_chart, curve_charts, modularity_chart
from clustering.figures.hierarchy import dendrogram
from clustering.figures.palette import colours_of
from clustering.generators import ring_of_cliques


def test_the_curvature_chart_marks_the_peaks():
    marks = curvature_chart(cluster(ring_of_cliques(), "ganc")).data[-1]
    assert {"24", "12"} <= set(marks.text)


def test_thousands_of_levels_are_thinned_without_losing_the_peak():
    figure = curvature_chart(cluster(ring_of_cliques(3000, 4), "ganc", k_min=2))
    assert figure.layout.xaxis.type == "log"
    assert len(figure.data[1].x) < 500
    assert 3000 in figure.data[2].x


def test_each_point_of_a_modularity_curve_is_a_clustering():
    graph = ring_of_cliques(6, 5)
    line = modularity_chart({"Newman": cluster(graph, "newman")}).data[0]
    assert line.y == pytest.approx([cluster(graph, "newman", k=int(k)).modularity for k in line.x])


def test_a_method_without_curves_has_no_charts():
    result = cluster(ring_of_cliques(), "leiden")
    assert curve_charts(result) == []
    with pytest.raises(InputError, match="no hierarchy"):
        dendrogram(result)


def test_the_dendrogram_has_a_fork_for_each_k():
    figure = dendrogram(cluster(ring_of_cliques(8, 5), "ganc"), branches=8)
    assert sorted(figure.data[1].x) == list(range(2, 9))
    assert all(name.endswith("(5)") for name in figure.layout.yaxis.ticktext)


def test_the_flow_diagram_carries_every_node():
    graph = ring_of_cliques(40, 4)
    sides = cluster(graph, "leiden"), known_groups(graph, "group")
    titles = [list(map(str, range(side.n_clusters))) for side in sides]
    sankey = flow_diagram(compare(*sides), titles, list(map(colours_of, sides))).data[0]
    assert sum(sankey.link.value) == 160
    assert "24 smaller clusters" in sankey.node.label
