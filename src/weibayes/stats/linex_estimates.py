"""LINEX estimates that have no closed form, in terms of a standard gamma variable Z.

A posteriori the reliability is exp(−s·Z) and the hazard is proportional to Z, with Z ~ Gamma(k).
Every integrand here is a gamma density times a smooth step. Panels follow both, so the rule is as
accurate where the step is sharp as where it is wide.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import gammainccinv, gammaincinv, logsumexp

from weibayes.stats.checks import Floats, exp, log

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_TAILS = np.array([1e-300, 1e-150, 1e-80, 1e-45, 1e-28, 1e-18, 1e-12, 1e-8, 1e-5, 1e-3, 0.03, 0.2])
# exp(−x) falls from 1 to 0 as ln x passes these points.
_STEP = np.array([-36.0, -24, -16, -10, -6, -3, -1.5, 0, 1, 2, 3, 4])


def _gamma_rule(k: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """Nodes z and log weights, along a new last axis, for a mean over Z ~ Gamma(k)."""
    k = k[..., None]
    bulk = np.concatenate([gammaincinv(k, _TAILS), k, gammainccinv(k, _TAILS[::-1])], axis=-1)
    bulk = np.maximum(bulk, 1e-300)
    steps = np.clip(steps, bulk[..., :1], bulk[..., -1:])
    bulk = np.broadcast_to(bulk, (*steps.shape[:-1], bulk.shape[-1]))
    edges = np.sort(np.log(np.concatenate([bulk, steps], axis=-1) / k), axis=-1)
    half = np.diff(edges)[..., None] / 2
    flat = (*edges.shape[:-1], -1)
    offset = (edges[..., :-1, None] + half * (1 + _NODES)).reshape(flat)
    log_weight = log(half * _WEIGHTS).reshape(flat) + k * (offset - np.expm1(offset))
    return k * np.exp(offset), log_weight - logsumexp(log_weight, axis=-1, keepdims=True)


def _log_mean_exp(exponent: Floats, log_weight: Floats) -> Floats:
    """ln E exp(x), keeping its digits whether the mean is near 1 or far from it."""
    excess = (np.expm1(np.minimum(exponent, 700)) * np.exp(log_weight)).sum(axis=-1)
    far = abs(excess) > 0.5
    result = np.log1p(np.where(far, 0, excess))
    return np.where(far, logsumexp(exponent + log_weight, axis=-1), result) if far.any() else result


def _solve(mismatch: Callable[..., Floats], low: Floats, high: Floats, *args: Floats) -> Floats:
    from scipy.optimize.elementwise import find_root  # slow to import, and seldom needed

    margin = 1e-6 * (1 + abs(low))
    tolerances = {"xatol": 1e-13, "xrtol": 1e-14}
    found = find_root(mismatch, (low - margin, high + margin), args=args, tolerances=tolerances)  # type: ignore[call-overload]
    return np.asarray(found.x)


def plain_reliability(k: Floats, s: Floats, a: float) -> Floats:
    """−ln E[exp(−a·exp(−s·Z))]/a."""
    s = np.clip(s, 1e-300, 1e300)
    # Under a far tail the mass of exp(−s·Z) lies at much smaller Z than the mass of Z itself.
    shift = (1 + s)[..., None]
    z, log_weight = _gamma_rule(k, shift * (np.log(abs(a)) - _STEP) / s[..., None])
    cumulative = s[..., None] * z / shift
    scaled = -a * np.exp(-cumulative)
    ratio = np.divide(
        np.expm1(np.minimum(scaled, 700)), scaled, out=np.ones_like(scaled), where=scaled != 0
    )
    excess = -a * exp(-k * np.log1p(s)) * (ratio * np.exp(log_weight)).sum(axis=-1)
    near = abs(excess) <= 0.5
    estimate = -np.log1p(np.where(near, excess, 0)) / a
    if near.all():
        return estimate
    z, log_weight = _gamma_rule(k, (np.log(abs(a)) - _STEP) / s[..., None])
    direct = logsumexp(log_weight - a * np.exp(-s[..., None] * z), axis=-1)
    return np.where(near, estimate, -direct / a)


def invariant_reliability(k: Floats, s: Floats, a: float) -> Floats:
    """The d with E[exp(a·d/g)/g] = eᵃ·E[1/g] for g = exp(−s·Z); a < 0 and s < 1."""

    def mismatch(log_d: Floats, k: Floats, tilted: Floats) -> Floats:
        start = (np.log(-a) + log_d)[..., None]
        z, log_weight = _gamma_rule(k, (_STEP - start) / tilted[..., None])
        return _log_mean_exp(-exp(start + tilted[..., None] * z), log_weight) - a

    # Weighting by 1/g turns Z into Z/(1 − s).
    tilted = np.maximum(s / (1 - s), 1e-300)
    low = -tilted * gammainccinv(k, -np.expm1(a) * 1e-6) - 1
    return exp(_solve(mismatch, low, np.zeros_like(low), k, tilted))


def invariant_hazard(k: Floats, a: float) -> Floats:
    """The d with E[exp(a·d/Z)/Z] = eᵃ·E[1/Z]; a < 0 and k > 1."""

    def mismatch(log_d: Floats, k: Floats) -> Floats:
        start = (np.log(-a) + log_d)[..., None]
        z, log_weight = _gamma_rule(k - 1, exp(start - _STEP))
        return _log_mean_exp(-exp(start - np.log(z)), log_weight) - a

    low = np.log(np.maximum(gammaincinv(k - 1, -np.expm1(a) * 1e-6), 1e-305)) - 1
    return exp(_solve(mismatch, low, np.log(k - a) + 3, k))
