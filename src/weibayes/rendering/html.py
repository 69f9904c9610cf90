"""The Jinja2 environment of the pages. Everything is escaped unless a filter here made it."""

import base64
import math
import re
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from weibayes.errors import Spelling, spelled, without_advice
from weibayes.locations import PACKAGE, SHIPPED
from weibayes.output.sections import listed


def formula(latex: str, display: str = "block") -> Markup:
    from latex2mathml.converter import convert  # slow to import, and only the report has formulas

    mathml = convert(latex, display=display)
    # As TeX sets them: no space about a solidus, and upright Greek capitals.
    mathml = mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;')
    return Markup(re.sub("<mi>(?=&#x0039[34];)", '<mi mathvariant="normal">', mathml))


def prose(text: Markup) -> Markup:
    """The project's own text, with its mathematics between $ signs. Never for a user's text."""
    pieces = text.split("$")
    return Markup().join(
        formula(piece.unescape(), "inline") if odd % 2 else piece
        for odd, piece in enumerate(pieces)
    )


def _svg_address(svg: str) -> str:
    compact = re.sub(r"\s+", " ", re.sub(r"<!--.*?-->", "", svg))
    return f"data:image/svg+xml;base64,{base64.b64encode(compact.encode()).decode()}"


@jinja2.pass_context
def _unbroken(context: jinja2.runtime.Context, text: str) -> Markup:
    """Keeps an equation on one line. With no `spelling`, advice on options is left out."""
    spelling: Spelling | None = context.get("spelling")
    text = spelled(text, spelling) if spelling else without_advice(text)
    return escape(text.replace(" = ", "\u00a0=\u00a0"))


def _significant(value: float, digits: int = 6) -> str:
    return "none" if math.isnan(value) else f"{value:.{digits}g}"


@cache
def templates() -> jinja2.Environment:
    """Those in report/, and each paper's own."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([SHIPPED / "report", PACKAGE / "papers"]),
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
        listed=listed,
        dict_values=dict.values,
        percent=lambda fraction, places=0: f"{fraction:.{places}%}",
        unbroken=_unbroken,
        thousands="{:,}".format,
    )
    environment.tests["number_known"] = math.isfinite
    return environment


def render_page(template: str, **context: Any) -> str:
    return templates().get_template(template).render(context)
