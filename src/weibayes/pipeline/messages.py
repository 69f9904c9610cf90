"""What a run says in its own voice: one message for bad input, and the verdicts at the end."""

import csv
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from weibayes.audit.cells import Verdict
from weibayes.errors import EXPLAINED, InputError


@contextmanager
def one_message() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"weibayes: {error}", file=sys.stderr)
        raise SystemExit(EXPLAINED) from None


def announce(results: Path, papers: Iterable[str]) -> None:
    """Print each paper's verdicts, and where the report is."""
    counts = {name: _verdicts(results / "tables" / name) for name in papers}
    if counts:
        counts["all"] = sum(counts.values(), Counter())
        print(f"\n{'paper':20}" + "".join(f"{name:>12}" for name in ("cells", *Verdict)))
    for name, count in counts.items():
        numbers = [count.total(), *(count[verdict] for verdict in Verdict)]
        print(f"{name:20}" + "".join(f"{number:>12,}" for number in numbers))
    print(f"\nReport: {results.absolute() / 'report.html'}", flush=True)


def _verdicts(folder: Path) -> Counter[str]:
    counts = Counter[str]()
    for path in folder.glob("table_*.csv"):
        with path.open(encoding="utf-8") as file:
            counts.update(row.get("verdict", "") for row in csv.DictReader(file))
    return Counter({verdict: counts[verdict] for verdict in Verdict})
