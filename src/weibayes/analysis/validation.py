"""Refuses options that are out of range or make no sense together."""

import numpy as np

from weibayes.errors import InputError
from weibayes.options import AnalysisOptions, flag_of
from weibayes.simulation.limits import MAX_RATIO
from weibayes.stats.checks import positive, probability, whole, within

_LIMITS = {
    "shape": (0.01, 1e4),
    "level": (0.5, 0.999999),
    "prior_failures": (0.01, 1e9),
    "guess_failures": (0.01, 1e9),
    "asymmetry": (-50, 50),
}
_NEED_A_SHAPE = ("shape_range", "prior_scale", "prior_failures", "asymmetry", "guess_scale")


def check_options(options: AnalysisOptions) -> None:
    given = {name: value for name, value in vars(options).items() if value is not None}
    for name, value in given.items():
        if name != "shape_range" and np.ndim(value):
            raise InputError(f"{flag_of(name)} must be one number")
        if name in _LIMITS:
            within(flag_of(name), value, *_LIMITS[name])
        elif name != "seed":
            positive(flag_of(name), value)
        if name in _NEED_A_SHAPE and options.shape is None:
            raise InputError(f"{flag_of(name)} needs an assumed shape; pass --shape")
    probability("--significance", options.significance)
    whole("--seed", options.seed, 0)
    if options.asymmetry == 0:
        raise InputError("--asymmetry must not be 0; leave it out for squared error")
    if options.asymmetry and options.mission_time is options.guess_scale is None:
        raise InputError("--asymmetry acts on nothing without --mission-time or --guess-scale")
    if (options.prior_scale is None) != (options.prior_failures is None):
        raise InputError("--prior-scale and --prior-failures go together: give both")
    if options.shape is not None and options.shape_range is not None:
        shape, ends = options.shape, np.ravel(options.shape_range)
        if not (
            ends.size == 2 and shape / MAX_RATIO <= ends[0] <= shape <= ends[1] <= shape * MAX_RATIO
        ):
            raise InputError(
                f"--shape-range must be a low and a high shape on either side of {shape:g}, and "
                f"within a factor of {MAX_RATIO} of it"
            )
