"""The six printed tables, and the grid that the config asks for."""

from weibayes.audit.contract import (
    ASYMMETRIES,
    PROBABILITIES,
    Cell,
    Paper,
    Settings,
    Table,
    block_of,
    cross,
    list_of,
    unit_by_unit_seconds,
)

CAPTIONS = {
    17: "BS against D₁, under squared error",
    18: "BL against D₂, under squared error",
    19: "BL against D₁, under squared error",
    20: "BS against D₁, under LINEX",
    21: "BL against D₂, under LINEX",
    22: "BS against D₂, under LINEX",
}
EQUATIONS = {"1": 17, "2": 18, "3": 20, "4": 21, "5": 19, "6": 22}
_AXES = {"m": (6, 9, 12), "b": (2, 4, 8), "lambda": (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75)}
# The values that section 5 says were considered. The authors' statements are judged on these.
THEIR_GRID = {
    "failures": _AXES["m"],
    "prior_bs": _AXES["b"],
    "asymmetries": (0.5, 1),
    "significances": (0.01, 0.05),
    "lambdas": _AXES["lambda"],
}


def _panel(label: Cell) -> str:
    return f"α = {label['significance']:g}" + (f", a = {label['a']:g}" if "a" in label else "")


def _table(name: str, **panels: tuple[float, ...]) -> Table:
    equation = EQUATIONS[name]
    return Table(
        name,
        f"Relative risk of {CAPTIONS[equation]}, equation ({equation})",
        cross(**panels, **_AXES),
        # Equation (17) does not involve a.
        lambda label: {"grid": "relative_risk", "equation": equation, "a": 1, **label},
        rows=("m", "b"),
        columns=("lambda",),
        panel=_panel,
    )


def _cells(settings: Settings) -> list[Cell]:
    return cross(
        grid=["relative_risk"],
        equation=CAPTIONS,
        a=settings["asymmetries"],
        significance=settings["significances"],
        m=settings["failures"],
        b=settings["prior_bs"],
        **{"lambda": settings["lambdas"]},
    )


_BY_A = {"a": (0.5, 1), "significance": (0.01,)}
_BY_SIGNIFICANCE = {"a": (1,), "significance": (0.01, 0.05)}

PAPER = Paper(
    tables=(
        _table("1", significance=(0.01, 0.05)),
        _table("2", **_BY_A),
        _table("3", **_BY_SIGNIFICANCE),
        _table("4", **_BY_SIGNIFICANCE),
        _table("5", **_BY_A),
        _table("6", **_BY_SIGNIFICANCE),
    ),
    schema=block_of(
        failures=list_of("integer", minimum=1, maximum=500),
        prior_bs=list_of("number", minimum=2),
        asymmetries=ASYMMETRIES,
        significances=PROBABILITIES,
        lambdas=list_of("number", minimum=1e-6, maximum=1e6),
    ),
    cells=_cells,
    symbols={"significance": "α", "lambda": "λ"},
    replicates="risk_replicates",
    seconds_per_replicate=unit_by_unit_seconds("m"),
)
