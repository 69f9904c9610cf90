"""An analysis as sections, for the terminal and the page alike."""

from weibayes.analysis.results import Results
from weibayes.sections import Section, as_text, wrapped


def details(results: Results) -> list[Section]:
    remarks = [finding.remark(results.case) for finding in results.findings]
    sections = [finding.section(results.case) for finding in results.findings]
    return [
        Section("", notes=[repr(results.case.lives), *filter(None, remarks)]),
        *filter(None, sections),
    ]


def summary_text(results: Results) -> str:
    warnings = [wrapped(caution.text, "Warning: ", "  ") for caution in results.cautions]
    return "\n\n".join([*map(as_text, details(results)), *warnings])
