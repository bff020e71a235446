import subprocess
import sys

import matplotlib
import pytest

import exactmoo
from exactmoo import ModelError, Problem, TimeLimitError, examples
from exactmoo.report import write_plot
from exactmoo.report.pictures.charts import approximate_panels
from exactmoo.report.pictures.plot import check_plot_path
from exactmoo.report.pictures.scales import outline, scales_of
from exactmoo.report.pictures.scenes import Scenes, front_panels
from tests.report.support import MARKUP, SHAPES, bounds, named, svg_texts, triangle
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def drawn(item, folder, format="svg"):
    write_plot(item, folder / f"plot.{format}")
    return (folder / f"plot.{format}").read_bytes()


@pytest.mark.parametrize(
    ("format", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_every_format_is_repeatable_whatever_the_users_settings(format, start, tmp_path):
    front = exactmoo.front(
        named("利益", "\U00013000", "c", "x", "y").with_objectives(["利益", "\U00013000"])
    )
    image = drawn(front, tmp_path, format)
    assert image.startswith(start)
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True}):
        before = dict(matplotlib.rcParams.copy())
        assert drawn(front, tmp_path, format) == image
        assert dict(matplotlib.rcParams.copy()) == before


@pytest.mark.parametrize("shape", SHAPES)
def test_awkward_models_are_drawn(shape, tmp_path):
    problem = SHAPES[shape]
    for item in (exactmoo.front(problem), exactmoo.check(problem)):
        texts = svg_texts(drawn(item, tmp_path))
        assert ("no solution is efficient" if shape == "empty" else "max f2") in texts


def test_one_objective_and_many(tmp_path):
    single = exactmoo.front(Problem.from_expressions(["x"], ["x <= 7"]))
    assert "7 only" in svg_texts(drawn(single, tmp_path))
    texts = svg_texts(drawn(exactmoo.front(examples.load("energy")), tmp_path))
    assert {"min cost", "max renewable", "better is up"} <= set(texts)


def test_axis_labels_have_no_needless_exponent(tmp_path):
    assert "≈10,090" in svg_texts(drawn(exactmoo.front(examples.load("energy")), tmp_path))
    assert "40,000,000" in svg_texts(drawn(exactmoo.front(triangle(10**8)), tmp_path))


def test_values_that_differ_late_are_counted_from_a_base(tmp_path):
    texts = svg_texts(drawn(exactmoo.front(SHAPES["narrow"]), tmp_path))
    assert "max f1, above 1e+400" in texts


def test_names_stay_text(tmp_path):
    texts = svg_texts(drawn(exactmoo.front(named(*MARKUP)), tmp_path))
    assert {f"max {name}" for name in MARKUP[:3]} <= set(texts)


def test_bounds_are_drawn_with_their_units(tmp_path):
    _, ranking, selection, _, front = bounds(named(*MARKUP))
    assert {"<b>", "$x$", "≤ 100%", "0%"} <= set(svg_texts(drawn(ranking, tmp_path)))
    assert {"tolerance", "objectives kept"} <= set(svg_texts(drawn(selection, tmp_path)))
    assert any("100% is: <b> 1; a_b&c 1" in text for text in svg_texts(drawn(front, tmp_path)))


def test_bounds_that_are_infinite_or_missing_are_drawn(tmp_path):
    assert "infinite" in svg_texts(drawn(exactmoo.ranking(SHAPES["ray"]), tmp_path))
    _, ranking, selection, _, front = bounds(triangle(1), time_limit=0)
    assert "no upper bound" in svg_texts(drawn(ranking, tmp_path))
    assert "objectives kept" in svg_texts(drawn(selection, tmp_path))
    assert "no solution was found in time" in svg_texts(drawn(front, tmp_path))


def test_no_vertex_of_the_front_lies_beyond_the_line_of_the_gap():
    problem = examples.load("energy").with_objectives(["cost", "land"])
    (panel,) = approximate_panels(exactmoo.front(problem, gap="30%"))
    vertices = exactmoo.front(problem).vertices

    def beyond(layer):
        # Both objectives are minimised, and the segments run from left to right.
        return [
            (x, y)
            for (ax, ay), (bx, by) in (piece.points for piece in layer.pieces)
            for x, y in vertices
            if (bx - ax) * (y - ay) < (by - ay) * (x - ax)
        ]

    mixtures, limit = panel.layers
    assert beyond(mixtures)
    assert not beyond(limit)


def test_a_ray_leaves_the_picture():
    (panel,) = front_panels(exactmoo.front(SHAPES["ray"]))
    start, end = outline(panel.layers[0].pieces[0], scales_of(panel))
    assert all(0 <= x <= 1 for x in start)
    assert end[0] > 2
    assert end[1] < -1


def test_without_one_of_two_objectives_the_whole_optimum_of_the_other_is_drawn():
    problem = SHAPES["gained"]
    values, region = Scenes(problem).panels(exactmoo.check(problem)["f2"])
    (optimum,) = values.layers[1].pieces
    assert ({point[0] for point in optimum.points}, optimum.rays) == ({1}, ((0, -1),))
    assert [layer.role for layer in region.layers] == ["feasible", "with", "without"]


def test_a_gained_solution_is_drawn_apart_from_its_rival():
    problem = SHAPES["point"]
    marks = Scenes(problem).panels(exactmoo.check(problem)["f1"])[0].marks
    assert marks["A"] != marks["B"]


def test_refusals(tmp_path, monkeypatch):
    with pytest.raises(ModelError, match=r"\.png, \.svg, \.pdf"):
        check_plot_path("front.jpg")
    with pytest.raises(ModelError, match="not Problem"):
        write_plot(triangle(1), tmp_path / "plot.png")
    with pytest.raises(TimeLimitError):
        write_plot(exactmoo.check(triangle(1)), tmp_path / "plot.png", time_limit=0)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ModelError, match='extra "plot"'):
        check_plot_path("front.png")
    assert not list(tmp_path.iterdir())


def test_matplotlib_loads_late_and_without_pyplot(tmp_path):
    code = (
        "import sys, exactmoo as m; from exactmoo.report import *;"
        "print('matplotlib' in sys.modules);"
        "write_plot(m.front(m.examples.load('diet')), sys.argv[1]);"
        "print('matplotlib.pyplot' in sys.modules)"
    )
    command = [sys.executable, "-c", code, tmp_path / "plot.png"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).split() == ["False", "False"]
