"""Results that the config no longer asks for."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from weibayes import papers, study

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
_OF_A_DATASET = ("datasets/{}/analysis.json", "datasets/{}/report.html", "origins/datasets/{}.json")


def leftovers(results: Path, wanted: Collection[str], datasets: Collection[str]) -> Iterator[Path]:
    """Only files that a run writes. A user's own stay, and so do shards."""
    analysed = {path.parent.name for path in results.glob("datasets/*/analysis.json")}
    for names, patterns in (
        (papers.available().keys() - set(wanted), _OF_A_PAPER),
        ({study.NAME} - set(wanted), _OF_THE_STUDY),
        (analysed - set(datasets), _OF_A_DATASET),
    ):
        for name in sorted(names):
            for pattern in patterns:
                yield from sorted(results.glob(pattern.format(name)))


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
