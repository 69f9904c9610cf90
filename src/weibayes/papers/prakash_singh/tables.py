"""The three printed tables, and the grids that the config asks for."""

from weibayes.audit.contract import (
    ASYMMETRIES,
    PROBABILITIES,
    Cell,
    Paper,
    Settings,
    Substitute,
    Table,
    block_of,
    cross,
    list_of,
    unit_by_unit_seconds,
)

UNITS = 13
STATED = {"prior_beta": 10, "r": 10, "shape": 2, "theta": 4, "mission_time": 2.5}
ALPHAS = (1.25, 1.5, 2.5, 5, 10, 20)
BETAS = (0.5, 2, 5, 10, 20)
LEVELS = (0.99, 0.95, 0.9)
PRINTED_ASYMMETRIES = (0.5, 1, 1.5, 2)
TARGETS = ("reliability", "hazard")
QUANTITIES = ("estimate", "risk_squared", "risk_linex")
# The values that sections 4 and 6 say were considered. The authors' statements are judged on these.
THEIR_GRID = {
    "prior_alphas": ALPHAS,
    "prior_betas": BETAS,
    "asymmetries": PRINTED_ASYMMETRIES,
    "shapes": [STATED["shape"]],
    "thetas": [STATED["theta"]],
    "mission_times": [STATED["mission_time"]],
    "failures": [STATED["r"]],
    "prediction_failures": (3, 5, 10),
    "levels": LEVELS,
}


_AT = "at θ = 4, v = 2, t = 2.5 and β = 10"
_PLAIN_LINEX = Substitute(
    "plain LINEX estimates",
    "Bayes estimates under plain LINEX loss, and their risks under squared error and invariant "
    f"LINEX loss, {_AT}",
    {"estimator": "plain_linex"},
)


def _estimate_table(
    name: str, estimator: str, loss: str, substitute: Substitute | None = None
) -> Table:
    rows = cross(target=TARGETS, a=PRINTED_ASYMMETRIES, quantity=QUANTITIES, prior_alpha=ALPHAS)
    return Table(
        name,
        f"Bayes estimates under {loss}, and their risks, {_AT}",
        # The file has its columns in another order than the page has its rows.
        [{"target": row["target"], "quantity": row["quantity"], **row} for row in rows],
        lambda label: {"grid": "estimates", "estimator": estimator, **label, **STATED},
        rows=("a", "quantity"),
        columns=("prior_alpha",),
        panel=lambda label: {"reliability": "Reliability Ψ", "hazard": "Hazard ρ"}[label["target"]],
        width=6,
        substitute=substitute,
    )


def _cells(settings: Settings) -> list[Cell]:
    priors = {"prior_alpha": settings["prior_alphas"], "prior_beta": settings["prior_betas"]}
    return cross(
        grid=["estimates"],
        estimator=("posterior_mean", "invariant_linex", "plain_linex"),
        target=TARGETS,
        quantity=QUANTITIES,
        a=settings["asymmetries"],
        **priors,
        r=settings["failures"],
        shape=settings["shapes"],
        theta=settings["thetas"],
        mission_time=settings["mission_times"],
    ) + cross(
        grid=["prediction"],
        quantity=("lower", "upper", "width", "coverage"),
        **priors,
        r=settings["prediction_failures"],
        level=settings["levels"],
        shape=settings["shapes"],
    )


_FAILURES = list_of("integer", minimum=1, maximum=500)
_SIZES = list_of("number", minimum=1e-6, maximum=1e6)

PAPER = Paper(
    tables=(
        _estimate_table("1", "posterior_mean", "squared error"),
        _estimate_table("2", "invariant_linex", "invariant LINEX loss", _PLAIN_LINEX),
        Table(
            "3",
            "Widths u − l of the prediction intervals, at v = 2",
            cross(prior_beta=(0.5, 2, 20), r=(3, 5, 10), level=LEVELS, prior_alpha=ALPHAS),
            lambda label: {"grid": "prediction", "quantity": "width", "shape": 2, **label},
            rows=("prior_beta", "r", "level"),
            columns=("prior_alpha",),
        ),
    ),
    schema=block_of(
        prior_alphas=list_of("number", minimum=-1, maximum=1e6),
        prior_betas=list_of("number", minimum=0),
        asymmetries=ASYMMETRIES,
        shapes=list_of("number", minimum=0.1, maximum=20),
        thetas=_SIZES,
        mission_times=_SIZES,
        failures=_FAILURES,
        prediction_failures=_FAILURES,
        levels=PROBABILITIES,
    ),
    cells=_cells,
    symbols={
        "prior_alpha": "α",
        "prior_beta": "β",
        "shape": "v",
        "theta": "θ",
        "mission_time": "t",
        "risk_squared": "squared-error risk",
        "risk_linex": "LINEX risk",
    },
    life_test="mann_fertig",
    least_failures=int(STATED["r"]),
    replicates="risk_replicates",
    seconds_per_replicate=unit_by_unit_seconds("r"),
)
