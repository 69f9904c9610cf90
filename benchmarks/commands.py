"""The whole command, beside a script that reads with pandas and fits with surpyval."""

from collections.abc import Iterator, Sequence

from fits import MANN_FERTIG
from measuring import BIN, Figure, Usage, run

ANALYZE = [BIN / "weibayes", "analyze", "--shape", 2, "--mission-time", 2.5]
PLAN = [BIN / "weibayes", "plan", "--mttf", 75, "--shape", 1.5, "--test-time", 60]
SCRIPT = (
    "import sys, pandas, surpyval; file = sys.argv[1];"
    "data = pandas.read_excel(file) if file.endswith('xlsx') else pandas.read_csv(file);"
    "print(surpyval.Weibull.fit(x=data.time.to_numpy(), c=1 - data.status.to_numpy()).params)"
)
ROUNDS = 5


def in_turns(*commands: Sequence[object]) -> list[Usage]:
    """Each command's best run."""
    runs = [[run(command) for command in commands] for _ in range(ROUNDS)]
    return [min(each) for each in zip(*runs, strict=True)]


def time_ratio(name: str, first: Usage, second: Usage, **target: float) -> Figure:
    detail = f"{first.seconds:.2f} against {second.seconds:.2f} s"
    return Figure(name, first.seconds / second.seconds, detail, **target)


def figures() -> Iterator[Figure]:
    script = [BIN / "python", "-c", SCRIPT]
    theirs, ours, plan = in_turns([*script, MANN_FERTIG], [*ANALYZE, MANN_FERTIG], PLAN)
    yield time_ratio("Mann–Fertig, the script over `analyze`", theirs, ours, least=1)
    yield time_ratio("`plan` over that `analyze`", plan, ours, most=1)
