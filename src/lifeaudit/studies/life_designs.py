"""Life data as the field gives them, drawn in batches at scale 1 and shape `SHAPE`.

A design gives the columns of `LifeData`, with a row for each sample.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import LifeData
from lifeaudit.models.families import FAMILIES, Family
from lifeaudit.simulation.engine import Cell

SHAPE = 1.5


@dataclass(frozen=True)
class Bounds:
    lower: Array
    upper: Array
    count: Array
    entry: Array

    def __iter__(self) -> Iterator[Array]:
        return iter((self.lower, self.upper, self.count, self.entry))

    def sample(self, index: int) -> LifeData:
        return LifeData.from_intervals(*(column[index] for column in self))


def truth(cell: Cell) -> tuple[Family, float]:
    family = FAMILIES[cell.get("family", "weibull")]
    return family, family.known_shape or cell.get("shape", SHAPE)


def draw(cell: Cell, rng: np.random.Generator, size: int) -> Bounds:
    """Ages are set through the cumulative hazard, so that a design suits every family."""
    family, shape = truth(cell)

    def age(hazard: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.exp(family.at_hazard(hazard) / shape)

    return _DESIGNS[cell["design"]](cell, age, rng, (size, cell["units"]))


Age = Callable[[Array], Array]
Size = tuple[int, int]


def _censored(life: Array, stop: Array | float, entry: Array | float = 0.0) -> Bounds:
    upper = np.where(life <= stop, life, np.inf)
    return Bounds(np.minimum(life, stop), upper, np.ones(life.shape), np.zeros(life.shape) + entry)


def _type_one(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """The test stops when the share `failing` is expected to have failed."""
    with np.errstate(divide="ignore"):
        return _censored(age(rng.standard_exponential(size)), age(-np.log1p(-cell["failing"])))


def _random(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """Each unit is watched for a uniform time, of up to the age by which 95% fail."""
    stop = rng.uniform(0, age(-np.log(0.05)), size)
    return _censored(age(rng.standard_exponential(size)), stop)


def _late_entry(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """Units enter at a cumulative hazard in the range `entering`, and about 78% then fail."""
    before = rng.uniform(cell["entering"][0], cell["entering"][1], size)
    return _censored(age(before + rng.standard_exponential(size)), age(before + 1.5), age(before))


def _inspected(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """All units are inspected at even steps, up to the age by which 80% fail."""
    times = np.linspace(0, age(-np.log(0.2)), cell["inspections"] + 1)
    found = np.searchsorted(times, age(rng.standard_exponential(size))) - 1
    return _tallied(found, times, np.r_[times[1:], np.inf])


def _inspected_once(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """Each unit is looked at once, at an age by which 5% to 95% fail."""
    seen = age(-np.log(rng.uniform(0.05, 0.95, size)))
    failed = age(rng.standard_exponential(size)) <= seen
    return Bounds(seen * ~failed, np.where(failed, seen, np.inf), np.ones(size), np.zeros(size))


def _rounded(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """Complete lives, written as the nearest multiple of `resolution` above 0."""
    steps = np.round(age(rng.standard_exponential(size)) / cell["resolution"]).astype(int)
    times = cell["resolution"] * np.arange(1.0, steps.max() + 1)
    return _tallied(np.maximum(steps, 1) - 1, times, times)


def _mixed(cell: Cell, age: Age, rng: np.random.Generator, size: Size) -> Bounds:
    """Three units in ten are of a weak population, with a fifth of the life."""
    life = age(rng.standard_exponential(size)) * np.where(rng.random(size) < 0.3, 0.2, 1.0)
    return _censored(life, rng.uniform(0, cell["watched"], size) if "watched" in cell else np.inf)


def _tallied(row: Array, lower: Array, upper: Array) -> Bounds:
    """The units of each sample in the given rows, as counts."""
    size = len(row), lower.size
    places = row + lower.size * np.arange(len(row))[:, None]
    count = np.bincount(places.ravel(), minlength=size[0] * size[1]).reshape(size)
    return Bounds(np.resize(lower, size), np.resize(upper, size), 1.0 * count, np.zeros(size))


_DESIGNS = {
    "type I": _type_one,
    "random": _random,
    "late entry": _late_entry,
    "inspected": _inspected,
    "inspected once": _inspected_once,
    "rounded": _rounded,
    "mixed": _mixed,
}
