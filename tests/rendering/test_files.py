import re

from markupsafe import escape
from support import PAPERS

from weibayes.papers.khan_pasha_pasha.figures import figures
from weibayes.rendering.figures import draw
from weibayes.rendering.html import prose
from weibayes.rendering.latex import escaped


def test_text_stays_text():
    assert escaped(r"95% & \x_1 D₂") == r"95\% \& \textbackslash{}x\_1 D\textsubscript{2}"
    assert prose(escape("a < b, $x^2$")).startswith("a &lt; b, <math")


def test_latex_holds_the_right_values_in_the_papers_layout(build):
    assert len(build.contents("latex/*/*.tex")) == 17
    text = (build.results / "latex" / PAPERS[1] / "table_2.tex").read_text("utf-8")
    right = build.table(PAPERS[1], "table_2").computed
    assert re.findall(r"\$(.*?)\$", text) == [f"{value:.4f}" for value in right]
    assert {line.count("&") for line in text.splitlines() if "$" in line} == {8}


def test_every_figure_is_saved_as_svg_and_pdf_and_shown(build):
    svgs, pdfs = (build.contents(f"figures/*/*.{kind}") for kind in ("svg", "pdf"))
    assert {name[:-3] for name in svgs} == {name[:-3] for name in pdfs}
    assert sum(name.startswith(f"figures/{PAPERS[3]}") for name in svgs) == 13
    page = (build.results / "report.html").read_bytes()
    assert page.count(b"<figure") == len(svgs)
    assert len(page) < 5e6


def test_no_label_is_cut_off():
    for plot in list(figures(None))[-4:]:
        figure = draw(plot)
        (left, bottom), (right, top) = figure.get_tightbbox().get_points()
        assert 0 <= left < right <= figure.get_figwidth(), plot.name
        assert 0 <= bottom < top <= figure.get_figheight(), plot.name
