"""The Weibull likelihood of one sample, or of many at once.

Ages are y = ln(t/unit), and the scale enters as the log rate x = −β·ln(scale/unit), so that the
cumulative hazard is exp(x + βy). Samples take the leading axes of an array, and shapes the last.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from weibayes.errors import DoesNotExistError
from weibayes.stats.numerics.arrays import Floats, exp, log, log_one_minus_exp, log_sum_exp
from weibayes.stats.numerics.condensing import condensed, condensed_windows
from weibayes.stats.numerics.roots import rising_root

if TYPE_CHECKING:
    from weibayes.stats.data.observations import Observations

_CONDENSED_FROM_ROWS, _CONDENSING_STEP = 20_000, 0.002
# Powers are taken in pieces of this size, which stay in the processor's cache.
_PIECE = 2**17


@dataclass(frozen=True)
class Slice:
    """ℓ(x) = constant + r·x − T·eˣ + Σ count·ln(1 − exp(−D·eˣ)), at each of several shapes.

    r failures were timed, T is the total time on test, and each D = upper^β − lower^β is the
    window of a failure found at an inspection. ℓ is concave in x.
    """

    constant: Floats
    timed: Floats
    log_total: Floats
    log_windows: Floats
    window_counts: Floats

    def loglik(self, x: Floats) -> Floats:
        found = self.constant + self.timed * x - exp(x + self.log_total)
        if self.window_counts.size:
            log_hazards = x[..., None] + self.log_windows
            # Below this, ln(1 − exp(−z)) is ln z, and z may underflow.
            terms = np.where(log_hazards < -35, log_hazards, log_one_minus_exp(-exp(log_hazards)))
            found = found + np.einsum("...i,i", terms, self.window_counts)
        return np.asarray(found)

    def events(self, x: Floats) -> tuple[Floats, Floats]:
        """dℓ/dx + T·eˣ, which is r when every failure was timed, and its own slope."""
        hazards = np.exp(np.clip(x[..., None] + self.log_windows, -35, 6.5))
        shares = hazards / np.expm1(hazards)
        slopes = shares * (1 - hazards - shares)
        return (
            self.timed + np.einsum("...i,i", shares, self.window_counts),
            np.einsum("...i,i", slopes, self.window_counts),
        )

    @cached_property
    def best(self) -> Floats:
        """The x of greatest ℓ."""
        start = log(self.timed + self.window_counts.sum()) - self.log_total
        if not self.window_counts.size:
            return start
        # As if each failure found at an inspection came midway.
        halves = log_sum_exp(self.log_windows + np.log(self.window_counts / 2))
        start = start + self.log_total - np.logaddexp(self.log_total, halves)

        def excess(x: Floats) -> tuple[Floats, Floats]:
            events, slope = self.events(x)
            return x + self.log_total - np.log(events), 1 - slope / events

        return rising_root(excess, start, tolerance=1e-5)

    @cached_property
    def highest(self) -> Floats:
        return self.loglik(self.best)

    @cached_property
    def information(self) -> Floats:
        """−d²ℓ/dx² at the best x."""
        events, slope = self.events(self.best)
        return events - slope

    def crossings(self, fall: Floats | float) -> tuple[Floats, Floats]:
        """The x on each side of the best at which ℓ is lower by `fall`."""
        step = np.sqrt(2 * np.maximum(fall, 0) / self.information)

        def crossing(side: int) -> Floats:
            def excess(distance: Floats) -> tuple[Floats, Floats]:
                x = self.best + side * distance
                slope = self.events(x)[0] - exp(x + self.log_total)
                # So near the top, rounding hides the fall, and ℓ is a parabola.
                fallen = np.where(step < 1e-6, fall, self.highest - self.loglik(x))
                return fallen - fall, -side * slope

            return self.best + side * rising_root(excess, step, low=0, tolerance=1e-7)

        return crossing(-1), crossing(1)

    def after_prior(self, failures: float, log_b: Floats) -> Self:
        """Times a gamma density of the rate: an earlier test with these `failures` and total b."""
        return replace(
            self,
            constant=self.constant + failures * log_b,
            timed=self.timed + failures,
            log_total=np.logaddexp(self.log_total, log_b),
        )


def _none() -> Floats:
    return np.empty(0)


@dataclass(frozen=True)
class Likelihood:
    """Rows of `counts` units are known to have lived to `log_ages`, the longest of which is 0."""

    log_unit: Floats
    log_ages: Floats
    counts: Floats
    # The number of timed failures, and the sum of their log ages.
    timed: Floats
    failure_sum: Floats
    # ln(entry/age) of each row, if any unit entered late.
    entry_gaps: Floats | None = None
    # For failures found at inspections: the log age at the upper bound, and ln(lower/upper).
    window_ends: Floats = field(default_factory=_none)
    window_gaps: Floats = field(default_factory=_none)
    window_counts: Floats = field(default_factory=_none)

    @classmethod
    def of(cls, test: "Observations") -> Self:
        if test.right_censored:
            return cls._of_right_censored(test)
        watched = test.lower > test.entry
        if not watched.any():
            raise DoesNotExistError(
                "the likelihood has no maximum: no unit is known to have survived for any time"
            )
        ages, entries = test.lower[watched], test.entry[watched]
        unit = ages.max()
        found = test.lower < test.times
        timed = test.failed & ~found
        log_ages, counts = _log_ratio(ages, unit), test.counts[watched]
        if not entries.any() and ages.size > _CONDENSED_FROM_ROWS:
            log_ages, counts = condensed(log_ages, counts, _CONDENSING_STEP)
        return cls(
            np.asarray(np.log(unit)),
            log_ages,
            counts,
            np.asarray(test.counts[timed].sum()),
            np.einsum("i,i", test.counts[timed], _log_ratio(test.times[timed], unit)),
            _log_ratio(entries, ages) if entries.any() else None,
            *_windows(test, found, unit),
        )

    @classmethod
    def _of_right_censored(cls, test: "Observations") -> Self:
        whole = cls.of_samples(test.times, test.counts * test.failed, test.counts)
        if test.times.size <= _CONDENSED_FROM_ROWS:
            return whole
        log_ages, counts = condensed(whole.log_ages, whole.counts, _CONDENSING_STEP)
        return replace(whole, log_ages=log_ages, counts=counts)

    @classmethod
    def of_samples(cls, times: Floats, failures: Floats, counts: Floats) -> Self:
        """Right-censored samples: at `times`, `counts` units left, of which `failures` failed."""
        unit = times.max(axis=-1)
        log_ages = _log_ratio(times, unit[..., None])
        failures = np.broadcast_to(failures, times.shape)
        return cls(
            np.asarray(np.log(unit)),
            log_ages,
            np.broadcast_to(counts, times.shape),
            np.asarray(failures.sum(axis=-1)),
            np.einsum("...i,...i", failures, log_ages),
        )

    def samples(self, chosen: slice | np.ndarray) -> Self:
        """Some of many right-censored samples."""
        columns = (self.log_unit, self.log_ages, self.counts, self.timed, self.failure_sum)
        return type(self)(*(column[chosen] for column in columns))

    @property
    def failures(self) -> Floats:
        return np.asarray(self.timed + self.window_counts.sum())

    @property
    def right_censored(self) -> bool:
        return self.entry_gaps is None and not self.window_counts.size

    def at(self, shapes: Floats) -> Slice:
        timed = self.timed[..., None]
        # The density is taken in the data's own unit of time.
        constant = timed * (np.log(shapes) - self.log_unit[..., None])
        constant = constant + (shapes - 1) * self.failure_sum[..., None]
        powers = shapes[..., None]
        log_windows = powers * self.window_ends + log_one_minus_exp(powers * self.window_gaps)
        return Slice(constant, timed, self._log_total(shapes), log_windows, self.window_counts)

    def log_scale(self, shapes: Floats, log_rates: Floats) -> Floats:
        return self.log_unit[..., None] - log_rates / shapes

    def log_rate(self, shapes: Floats, log_scales: Floats) -> Floats:
        return shapes * (self.log_unit[..., None] - log_scales)

    def _log_total(self, shapes: Floats) -> Floats:
        """ln T, where T = Σ count·(age^β − entry^β)."""
        width = max(_PIECE // max(self.log_ages.size, 1), 1)
        totals = []
        for first in range(0, shapes.shape[-1], width):
            powers = shapes[..., first : first + width, None]
            terms = powers * self.log_ages[..., None, :]
            np.exp(terms, out=terms)
            if self.entry_gaps is not None:
                terms *= -np.expm1(powers * self.entry_gaps)
            totals.append(np.einsum("...ji,...i->...j", terms, self.counts))
        return np.asarray(np.log(np.concatenate(totals, axis=-1)))


def _windows(
    test: "Observations", found: np.ndarray, unit: Floats
) -> tuple[Floats, Floats, Floats]:
    """The ends, gaps and counts of the failures `found` at inspections, in as few rows as serve."""
    lower, upper, counts = test.lower[found], test.times[found], test.counts[found]
    if upper.size > _CONDENSED_FROM_ROWS:
        return condensed_windows(_log_ratio(upper, unit), _log_ratio(lower, upper), counts)
    bounds, row = np.unique(lower + 1j * upper, return_inverse=True)
    counts = np.bincount(row, counts).astype(np.float64)
    return _log_ratio(bounds.imag, unit), _log_ratio(bounds.real, bounds.imag), counts


def _log_ratio(top: Floats, bottom: Floats) -> Floats:
    """Dividing first keeps the digits of times that are close, unless it leaves floating point."""
    with np.errstate(over="ignore"):
        ratio = top / bottom
    if ratio.size and not 1e-300 < ratio.min() <= ratio.max() < 1e300:
        return np.where((ratio > 1e-300) & (ratio < 1e300), log(ratio), log(top) - log(bottom))
    return log(ratio)
