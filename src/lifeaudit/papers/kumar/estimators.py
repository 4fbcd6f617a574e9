"""The thesis's six estimators of the shape, to be audited. They are not for use.

Its symbols: a unit's first part has age x when the window opens and fails after z1; whole lives
are z2; the last part has run z3 when the window closes, and has y left. Every function takes a
batch of samples and returns a shape for each.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifeaudit.authoring import Array
from lifeaudit.models.window.histories import Histories

BRACKET = (0.15, 4.8)
SIX = {
    "moments-complete": "Moments, complete",
    "moments-right": "Moments, right-censored",
    "moments-double": "Moments, doubly censored",
    "likelihood-complete": "Likelihood, complete",
    "likelihood-right": "Likelihood, right-censored",
    "likelihood-double": "Likelihood, doubly censored",
}
_ABSENT = np.float32(-1e4)  # the logarithm of a life that is not there: its every power is 0


@dataclass(frozen=True)
class Watched:
    """A row for each sample. Absent lives are 0."""

    failed: Array
    age: Array  # x
    wait: Array  # z1, or the window's length for a survivor
    tail: Array  # z3
    overrun: Array  # y
    whole: Array  # z2

    @classmethod
    def of(cls, histories: Histories, samples: int) -> "Watched":
        failed, wait, tail, lives, unit = histories.cut()
        sample = unit // (failed.size // samples)
        place = np.arange(sample.size) - np.searchsorted(sample, sample)
        whole = np.zeros((samples, place.max(initial=0) + 1))
        whole[sample, place] = lives
        by_unit = (failed, histories.age, wait, tail, histories.overrun)
        failed, age, wait, tail, overrun = (values.reshape(samples, -1) for values in by_unit)
        return cls(failed, age, wait, tail, overrun, whole)

    def lives(self, before: Array | float, after: Array | float) -> Array:
        """The k lives, with these values for x and y."""
        first = before + self.wait + after * ~self.failed
        return np.hstack([first, self.whole, (self.tail + after) * self.failed])

    @property
    def ended(self) -> Array:
        """Which of the lives were seen to end."""
        return np.hstack([self.failed, self.whole > 0, np.zeros_like(self.failed)])


def bisect(equation: Callable[..., Array], *data: Array) -> Array:
    """The program's search: halve the bracket until the values at its ends differ by 0.001.

    `equation` takes trial shapes and the rows of `data` that they are for. The search never checks
    that a root exists, so without one it settles at an end.
    """
    found, rows = np.empty(len(data[0])), np.arange(len(data[0]))
    low, high = (np.full(rows.size, end) for end in BRACKET)
    with np.errstate(all="ignore"):
        below, above = equation(low, *data), equation(high, *data)
        for _ in range(24):  # single precision resolves no more halvings
            middle = (low + high) / 2
            value = equation(middle, *data)
            over = value >= 0
            low, below = np.where(over, low, middle), np.where(over, below, value)
            high, above = np.where(over, middle, high), np.where(over, value, above)
            found[rows] = (low + high) / 2
            if not (going := above - below > 0.001).any():
                break
            if not going.all():
                rows, low, high, below, above = (v[going] for v in (rows, low, high, below, above))
                data = tuple(values[going] for values in data)
    return found


def moment_ratio(shape: Array | float) -> Array:
    """E T^2 / (E T)^2."""
    return np.exp(special.gammaln(1 + 2 / shape) - 2 * special.gammaln(1 + 1 / shape))


@dataclass(frozen=True)
class MomentSums:
    """What Eq 93 and 96 need, for lives whose unseen stretches get their expected length."""

    count: Array
    total: Array
    squares: Array
    gaps: Array
    cross: Array  # known lengths times the stretches that they lack
    gap_squares: Array
    inflated: bool = False  # line 3070: the variance gains mean^2 / (k - 1)

    @classmethod
    def of(cls, known: Array, gaps: Array | None = None) -> "MomentSums":
        gaps = np.zeros_like(known) if gaps is None else gaps
        sums = (known > 0, known, known**2, gaps, known * gaps, gaps**2)
        count, total, squares, missing, cross, doubled = (values.sum(axis=1) for values in sums)
        return cls(count, total, squares, missing, cross, doubled)

    def fill(self, shape: Array, rows: Array) -> Array:
        """The expected stretch (Eq 94 and 97)."""
        ratio = moment_ratio(shape)
        return ratio * self.total[rows] / (2 * self.count[rows] - self.gaps[rows] * ratio)

    def variation(self, fill: Array, rows: Array) -> Array:
        """The sample's coefficient of variation."""
        k = self.count[rows]
        second = self.squares[rows] + 2 * fill * self.cross[rows] + self.gap_squares[rows] * fill**2
        relative = k * second / (self.total[rows] + self.gaps[rows] * fill) ** 2
        return np.sqrt(np.maximum((k * (relative - 1) + self.inflated) / (k - 1), 0.0))

    def estimate(self) -> Array:
        """The root of Eq 87."""

        def equation(shape: Array, rows: Array) -> Array:
            return self.variation(self.fill(shape, rows), rows) - np.sqrt(moment_ratio(shape) - 1)

        return bisect(equation, np.arange(self.count.size))


def unseen(watched: Watched, before: int, after: int) -> Array:
    """How many unseen stretches each life has."""
    return np.rint(watched.lives(before, after) - watched.lives(0, 0))


def logs(lives: Array) -> Array:
    return np.log(np.where(lives > 0, lives, 1.0))


def packed_logs(lives: Array, unit: float) -> Array:
    """Each sample's logarithms, without the columns that no sample needs.

    They are in single precision, as the program's are. That is ample for a search that stops at
    0.001.
    """
    with np.errstate(divide="ignore"):
        y = np.sort(np.log((lives / unit).astype(np.float32)), axis=1)
    return np.maximum(y[:, y.shape[1] - (lives > 0).sum(axis=1).max() :], _ABSENT)


def powers(shape: Array, y: Array) -> Array:
    values = y * shape.astype(np.float32)[:, None]
    return np.exp(values, out=values)


def power_sums(shape: Array, y: Array) -> Array:
    """The sums of t^B, and of t^B log t."""
    power = powers(shape, y)
    return np.array([power @ np.ones(y.shape[1], np.float32), np.vecdot(power, y)], dtype=float)


def likelihood(
    lives: Array, ended: Array, entry: Array | None = None, *, every_log: bool = False
) -> Array:
    """The root of the Weibull profile equation (Eq 58, 61 and 72).

    `every_log` adds the censored lives' logarithms to the failures', as Eq 61 is printed.
    """
    unit = lives.max()
    with np.errstate(invalid="ignore", divide="ignore"):
        mean_log = np.vecdot(logs(lives), ended | every_log) / ended.sum(axis=1) - np.log(unit)

    def equation(shape: Array, mean_log: Array, y: Array, *entered: Array) -> Array:
        total, weighted = power_sums(shape, y) - sum(power_sums(shape, x) for x in entered)
        return weighted / total - 1 / shape - mean_log

    data = (packed_logs(values, unit) for values in (lives, entry) if values is not None)
    return np.where(ended.any(axis=1), bisect(equation, mean_log, *data), np.nan)


def guessed_ages(watched: Watched, rng: np.random.Generator) -> Array:
    """Estimator 6 (Eq 80-82): random ages in place of x, and random errors to correct them."""
    units, whole = watched.failed.shape[1], (watched.whole > 0).sum(axis=1)
    reach = watched.whole.max(axis=1) * (units + 0.4) / (whole - 0.3)  # 0 without a whole life
    first = watched.wait + reach[:, None] * rng.random(watched.wait.shape)
    positive = special.ndtr(-1 / 0.3)
    moved = first * (1 + 0.3 * special.ndtri(rng.uniform(positive, 1, first.shape)))
    unit = watched.wait.max()
    with np.errstate(invalid="ignore"):
        mean_log = logs(watched.whole).sum(axis=1) + np.vecdot(np.log(moved), watched.failed)
        mean_log = mean_log / watched.ended.sum(axis=1) - np.log(unit)

    def equation(shape: Array, mean_log: Array, *y: Array) -> Array:
        others, plain, wrong = (power_sums(shape, values) for values in y)
        total, weighted = others + 2 * plain - wrong
        return weighted / total - 1 / shape - mean_log

    lives = np.hstack([watched.whole, watched.tail]), first, moved
    found = bisect(equation, mean_log, *(packed_logs(values, unit) for values in lives))
    return np.where(np.isnan(mean_log), np.nan, found)


def six_estimates(watched: Watched, rng: np.random.Generator) -> dict[str, Array]:
    complete, right = watched.lives(watched.age, watched.overrun), watched.lives(watched.age, 0)
    return {
        "moments-complete": MomentSums.of(complete).estimate(),
        "moments-right": MomentSums.of(right, unseen(watched, 0, 1)).estimate(),
        "moments-double": MomentSums.of(watched.lives(0, 0), unseen(watched, 1, 1)).estimate(),
        "likelihood-complete": likelihood(complete, complete > 0),
        "likelihood-right": likelihood(right, watched.ended),
        "likelihood-double": guessed_ages(watched, rng),
    }


def conditioned_complete(watched: Watched) -> Array:
    """Eq 54 with each first life conditioned on its age, which removes the length bias."""
    complete = watched.lives(watched.age, watched.overrun)
    return likelihood(complete, complete > 0, watched.age)


def known_ages(watched: Watched) -> Array:
    """Eq 72, which is correct and which the thesis never tabulates."""
    return likelihood(watched.lives(watched.age, 0), watched.ended, watched.age)
