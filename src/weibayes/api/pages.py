"""The HTML report of one life test."""

import os
from pathlib import Path

from weibayes.analysis.figures import figures
from weibayes.analysis.summary import details
from weibayes.api.analyze import Analysis
from weibayes.errors import InputError
from weibayes.rendering.figures import render
from weibayes.rendering.html import render_page

_SIGNATURE = b'<meta name="generator" content="weibayes analysis">'


def write_report(analysis: Analysis, folder: str | os.PathLike[str]) -> Path:
    """Write `folder`/report.html, one self-contained page, and return its path.

    An earlier analysis there is replaced; any other file of that name is kept, with an error.
    """
    path, results = Path(folder) / "report.html", analysis.to_dict()
    try:
        if path.exists() and _SIGNATURE not in path.read_bytes():
            raise InputError(f"{path} exists and is not an analysis report; choose another folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        drawn = render(figures(analysis._results))
        page = render_page(
            "analysis.html.j2", results=results, sections=details(analysis._results), figures=drawn
        )
        path.write_text(page, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"{path}: cannot write the report: {error.strerror}") from None
    return path
