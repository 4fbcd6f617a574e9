"""The censored log-likelihood and its derivatives, written once over a leading batch axis.

The parameters are an `offset` and a `shape`, with z = shape * (log t - centre) - offset. Without
late entry the log-likelihood of every family here is concave in them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import LifeData
from lifeaudit.models.families import Family

Kind = Literal["exact", "right", "left", "interval"]
CACHE_SIZED = 2**15  # elements in an array that stays in the processor's cache


def weighted_sum(values: Array, weight: Array) -> Array:
    return values @ weight if weight.ndim == 1 else np.vecdot(values, weight)


@dataclass(frozen=True)
class Term:
    """Observations of one kind. Late entry is a right-censored term of negative weight."""

    kind: Kind
    log_time: Array  # (samples, observations), less the centre
    weight: Array  # (observations,), or (samples, observations) for ragged samples
    log_upper: Array | None = None

    def take(self, samples: slice, observations: slice = slice(None)) -> "Term":
        both = samples, observations
        weight = self.weight[observations] if self.weight.ndim == 1 else self.weight[both]
        upper = None if self.log_upper is None else self.log_upper[both]
        return Term(self.kind, self.log_time[both], weight, upper)


@dataclass(frozen=True)
class Samples:
    """A batch of censored samples."""

    terms: tuple[Term, ...]
    centre: Array

    @property
    def width(self) -> int:
        return max(term.log_time.shape[1] for term in self.terms)

    def take(self, samples: slice) -> "Samples":
        terms = tuple(term.take(samples) for term in self.terms)
        return replace(self, terms=terms, centre=self.centre[samples])

    @classmethod
    def right_censored(cls, log_time: Array, failures: Array, survivors: Array) -> "Samples":
        """At each log time, `failures` units fail and `survivors` units leave."""
        centre = weighted_sum(log_time, failures) / failures.sum(axis=-1)
        centred = log_time - centre[:, None]
        terms = [Term("exact", centred, failures)]
        if survivors.ndim == 2 or survivors.all():
            terms.append(Term("right", centred, survivors))
        elif survivors.any():
            terms.append(Term("right", centred[:, survivors > 0], survivors[survivors > 0]))
        return cls(tuple(terms), centre)

    @classmethod
    def progressive(cls, log_time: Array, weight: Array) -> "Samples":
        """`weight` units leave at each failure, the failed one included."""
        return cls.right_censored(log_time, np.ones(weight.size), weight - 1.0)

    @classmethod
    def of(cls, data: LifeData) -> "Samples":
        """A batch of one. The data must hold a failure."""
        lower, upper = np.maximum(data.lower, data.entry), data.upper
        used = data.count > 0
        failed = used & np.isfinite(upper)
        # Below this width an interval's probability would be lost to rounding.
        exact = failed & (lower >= upper * (1 - 1e-11))
        centre = np.average(np.log(upper[failed]), weights=data.count[failed])

        def logs(values: Array, rows: Array) -> Array:
            return np.log(values[rows])[None, :] - centre

        parts: list[tuple[Kind, Array, Array, int]] = [
            ("exact", upper, exact, 1),
            ("right", lower, used & ~failed & (lower > 0), 1),
            ("left", upper, failed & (lower == 0), 1),
            ("interval", lower, failed & ~exact & (lower > 0), 1),
            ("right", data.entry, used & (data.entry > 0), -1),
        ]
        terms = [
            Term(
                kind,
                logs(values, rows),
                sign * data.count[rows],
                logs(upper, rows) if kind == "interval" else None,
            )
            for kind, values, rows, sign in parts
            if rows.any()
        ]
        return cls(tuple(terms), np.array([centre]))


class Surface(NamedTuple):
    """The log-likelihood at a point, with its gradient and its second derivatives."""

    value: Array
    by_offset: Array
    by_shape: Array
    offset_offset: Array
    offset_shape: Array
    shape_shape: Array


def evaluate(family: Family, samples: Samples, offset: Array, shape: Array) -> Surface:
    """The log-likelihood on the time scale, without combinatorial constants.

    A batch of one sample may be evaluated at many points.
    """
    total = np.zeros((6, offset.size))
    for term in _pieces(samples, offset.size):
        if term.log_upper is not None:
            parts = _interval_parts(family, term.log_time, term.log_upper, offset, shape)
        else:
            parts = _point_parts(family, term, offset, shape)
        for row, sign, part in zip(total, (1, -1, 1, 1, -1, 1), parts, strict=True):
            row += sign * weighted_sum(part, term.weight)
        if term.weight.flat[0] < 0:
            # Past this hazard at entry, the difference from the hazard at exit is rounding error.
            total[0, parts[0].min(axis=1) < -1e8] = -np.inf
        if term.kind == "exact":  # the Jacobian from z to time
            failures = term.weight.sum(axis=-1)
            total[0] += failures * (np.log(shape) - samples.centre)
            total[0] -= weighted_sum(term.log_time, term.weight)
            total[2] += failures / shape
            total[5] -= failures / shape**2
    return Surface(*total)


def _pieces(samples: Samples, points: int) -> Iterator[Term]:
    """Long terms in pieces, so that memory does not grow with rows times points."""
    length = max(CACHE_SIZED // points, 256)
    for term in samples.terms:
        for first in range(0, term.log_time.shape[1], length):
            yield term.take(slice(None), slice(first, first + length))


def _point_parts(family: Family, term: Term, offset: Array, shape: Array) -> tuple[Array, ...]:
    functions = {"exact": family.log_density, "right": family.log_survival, "left": family.log_cdf}
    y = term.log_time
    value, slope, curvature = functions[term.kind](shape[:, None] * y - offset[:, None])
    mixed = curvature * y
    return value, slope, slope * y, curvature, mixed, mixed * y


def _interval_parts(
    family: Family, lower: Array, upper: Array, offset: Array, shape: Array
) -> tuple[Array, ...]:
    z_lower, z_upper = (shape[:, None] * y - offset[:, None] for y in (lower, upper))
    # Subtract in the nearer tail, where the two probabilities keep their digits.
    right = z_lower > 0
    larger = np.where(right, family.log_survival(z_lower)[0], family.log_cdf(z_upper)[0])
    smaller = np.where(right, family.log_survival(z_upper)[0], family.log_cdf(z_lower)[0])
    value = larger + np.log(np.maximum(-np.expm1(smaller - larger), 1e-300))
    parts = np.zeros((5, *value.shape))
    for sign, y, z in ((-1, lower, z_lower), (1, upper, z_upper)):
        log_density, slope, _ = family.log_density(z)
        pull = sign * np.exp(np.minimum(log_density - value, 300.0))
        parts += [pull, pull * y, pull * slope, pull * slope * y, pull * slope * y * y]
    first, second = parts[:2]
    return (
        value,
        first,
        second,
        parts[2] - first**2,
        parts[3] - first * second,
        parts[4] - second**2,
    )
