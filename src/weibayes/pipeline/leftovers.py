"""Results that the config no longer asks for."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from weibayes import papers, study
from weibayes.config.agenda import Agenda
from weibayes.plots import PAGE_FIGURES

_OF_A_PAPER = (
    "tables/{}/table_*.csv",
    "tables/{}/grid_*.csv",
    "tables/{}/departures.csv",
    "latex/{}/table_*.tex",
    "figures/{}/*.svg",
    "figures/{}/*.pdf",
    "figures/{}/.snakemake_timestamp",
    "origins/{}/*.json",
)
_OF_THE_STUDY = ("{}/interval_methods.csv", *_OF_A_PAPER)


def leftovers(results: Path, agenda: Agenda) -> Iterator[Path]:
    """Only files that a run writes. A user's own stay, and so do shards."""
    wanted = {*agenda.papers, *agenda.experiments}
    unwanted = [
        (papers.available().keys() - wanted, _OF_A_PAPER),
        ({study.NAME} - wanted, _OF_THE_STUDY),
    ]
    for names, patterns in unwanted:
        for name in sorted(names):
            for pattern in patterns:
                yield from sorted(results.glob(pattern.format(name)))
    yield from _pages(results, "datasets", "analysis.json", agenda.datasets)
    yield from _pages(results, "plans", "plan.json", agenda.plans)


def _pages(results: Path, kind: str, data: str, wanted: Collection[str]) -> Iterator[Path]:
    for file in sorted(results.glob(f"{kind}/*/{data}")):
        folder = file.parent
        if folder.name not in wanted:
            origin = results / "origins" / kind / f"{folder.name}.json"
            files = [file, folder / "report.html", *sorted(folder.glob(PAGE_FIGURES)), origin]
            yield from filter(Path.exists, files)


def retire(results: Path, files: Iterable[Path]) -> None:
    """Move `files` under work/retired. Their input may be gone, so they are not deleted."""
    for file in files:
        target = results / "work" / "retired" / file.relative_to(results)
        target.parent.mkdir(parents=True, exist_ok=True)
        file.replace(target)
        folder = file.parent
        while not any(folder.iterdir()):
            folder.rmdir()
            folder = folder.parent
