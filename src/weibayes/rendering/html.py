"""The Jinja2 environment of both pages. Everything is escaped unless a filter here made it."""

import base64
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import jinja2
from markupsafe import Markup

from weibayes.analysis.summary import sections
from weibayes.locations import SHIPPED


def formula(latex: str, display: str = "block") -> Markup:
    from latex2mathml.converter import convert  # slow to import, and only the report has formulas

    mathml = convert(latex, display=display)
    # As TeX sets them: no space about a solidus, and upright Greek capitals.
    mathml = mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;')
    return Markup(re.sub("<mi>(?=&#x0039[34];)", '<mi mathvariant="normal">', mathml))


def prose(text: str) -> Markup:
    """The project's own text, with its mathematics between $ signs. Never for a user's text."""
    pieces = text.split("$")
    return Markup().join(
        formula(piece, "inline") if odd % 2 else piece for odd, piece in enumerate(pieces)
    )


def _svg_address(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _significant(value: float, digits: int = 6) -> str:
    return "none" if math.isnan(value) else f"{value:.{digits}g}"


def render_page(template: str, **context: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(SHIPPED / "report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        formula=formula,
        prose=prose,
        svg_address=_svg_address,
        significant=_significant,
        unbroken=lambda text: text.replace(" = ", "\u00a0=\u00a0"),
        thousands="{:,}".format,
    )
    environment.tests["number_known"] = math.isfinite
    return environment.get_template(template).render(context)


def analysis_page(results: Mapping[str, Any], figures: Sequence[Mapping[str, str]]) -> str:
    return render_page(
        "analysis.html.j2", results=results, sections=sections(results), figures=figures
    )
