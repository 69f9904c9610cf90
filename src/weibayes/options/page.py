"""The options that label the results."""

import datetime
from dataclasses import dataclass

from weibayes.options.fields import Form, described
from weibayes.output.sections import label


@dataclass(frozen=True, kw_only=True)
class PageOptions:
    """How to label the results"""

    time_unit: str | None = described("name of the unit of time, such as hours", "UNIT", Form.TEXT)
    title: str | None = described("title of the page", "TEXT", Form.TEXT)
    author: str | None = described("author named on the page", "NAME", Form.TEXT)
    date: str | datetime.date | None = described("date shown on the page", "DATE", Form.TEXT)

    @property
    def unit(self) -> str | None:
        """Safe to print within a line."""
        return None if self.time_unit is None else label(str(self.time_unit), 30).strip() or None
