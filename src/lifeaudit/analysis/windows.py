"""Renewals seen through windows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lifeaudit.analysis.base import Fit, HypothesisTest, Plot, seed_of
from lifeaudit.analysis.life.fit import LifeFit
from lifeaudit.analysis.life.hypotheses import CONSTANT_HAZARD
from lifeaudit.data.arrays import Array, Random, check_level
from lifeaudit.data.containers import LifeData, WindowData
from lifeaudit.data.errors import NoEstimateError
from lifeaudit.models.families import WEIBULL
from lifeaudit.models.quantities import Limits, quantity_named
from lifeaudit.models.regions import chi_square_cutoff
from lifeaudit.models.window.estimation import ENOUGH_LIVES, WindowEstimate
from lifeaudit.models.window.histories import Histories, Pieces

PLAIN, CALIBRATED = "profile-likelihood", "calibrated-profile-likelihood"


def fit_windows(data: WindowData, *, calibrate: bool) -> Fit:
    histories = Histories.of(data)
    if not data.failure_time.size:
        raise NoEstimateError("no estimate exists: no unit failed in its window")
    if np.isfinite(histories.age).all():
        return KnownAgeFit(data, Pieces.of(histories, use_ages=True), calibrate)
    return WindowFit(data, histories, calibrate)


class KnownAgeFit(LifeFit):
    """With every part's age known, the windows are ordinary life data with late entry."""

    def __init__(self, data: WindowData, pieces: Pieces, calibrate: bool) -> None:
        lives = LifeData(pieces.leave, pieces.failed, entry=pieces.entry)
        super().__init__(lives, WEIBULL, timed=True)
        self.data, self._units, self._calibrate = data, data.names.size, calibrate

    def _size(self) -> dict[str, int]:
        return {"units": self._units, "failures": self.design.failures}

    def _notes(self) -> list[str]:
        notes = ["Every part's age is known, so each life is conditioned on its age at the start."]
        return notes + ["Calibration is for unknown ages, and was not applied."] * self._calibrate


@dataclass(frozen=True)
class WindowRegion:
    estimate: WindowEstimate
    cutoff: float

    def contains(self, shape: float, scale: float) -> bool:
        fit = self.estimate
        if not (fit.shapes[0] <= shape <= fit.shapes[1] and scale > 0):
            return False
        return 2 * (fit.log_likelihood - fit.height(shape, np.log(scale))) <= self.cutoff

    def boundary(self) -> tuple[Array, Array]:
        """The outline. Where the region is in several parts, it encloses them all."""
        shape, low, high = self.estimate.outline(self.cutoff)
        return np.r_[shape, shape[::-1], shape[0]], np.exp(np.r_[low, high[::-1], low[0]])


class WindowFit(Fit):
    data: WindowData
    distribution = "weibull"

    def __init__(self, data: WindowData, histories: Histories, calibrate: bool) -> None:
        self.data, self._calibrate = data, calibrate
        self._estimate = WindowEstimate(histories, equilibrium=data.ages_unknown)
        self.estimates = {name: self.value(name) for name in WEIBULL.parameters}
        self._cutoffs: dict[tuple[float, int], float] = {}

    @property
    def log_likelihood(self) -> float:
        return self._estimate.log_likelihood

    def profile(self, shape: float) -> float:
        """The highest log-likelihood at this shape."""
        return self._estimate.profile(shape)

    def value(self, quantity: str) -> float:
        fit = self._estimate
        if quantity == "shape":
            return fit.shape
        return float(
            quantity_named(quantity, WEIBULL).value(np.array(fit.log_scale), np.array(fit.shape))
        )

    def tests(self, *, rng: Random = None) -> list[HypothesisTest]:
        deviance = max(2 * (self.log_likelihood - self._rivals()["exponential"][0]), 0.0)
        return [
            HypothesisTest(
                "exponentiality", deviance, float(special.chdtrc(1, deviance)), CONSTANT_HAZARD
            )
        ]

    def region(self, level: float = 0.95, *, method: str | None = None, rng: Random = None) -> Any:
        return WindowRegion(self._estimate, chi_square_cutoff(check_level(level)))

    def plot_data(self, level: float, seed: int) -> Plot:
        fit = self._estimate
        cutoff = self._cutoff(self.methods("shape")[0], level, seed_of(seed))
        low, high = np.clip(fit.shape_limits(cutoff), *fit.shapes)
        margin = (high / low) ** 0.3
        shapes = np.geomspace(
            max(low / margin, fit.shapes[0]), min(high * margin, fit.shapes[1]), 25
        )
        shapes = np.unique(np.r_[shapes, fit.shape])
        deviance = np.array([2 * (fit.log_likelihood - fit.profile(shape)) for shape in shapes])
        times = np.linspace(0.02, 2.5, 40) * self.value("median_life")
        return {
            "profile": {
                "shape": shapes,
                "deviance": deviance,
                "cutoff": np.full(shapes.size, cutoff),
            },
            "band": self._band(times.clip(1e-100, 1e100), level, seed),
            "region": dict(zip(self.estimates, self.region(level).boundary(), strict=True)),
        }

    def _methods(self, quantity: str) -> dict[str, bool]:
        quantity_named(quantity, WEIBULL)
        return dict.fromkeys([CALIBRATED] * self._calibrate + [PLAIN], False)

    def _cutoff(self, method: str, level: float, seed: int) -> float:
        plain = float(special.chdtri(1, 1 - level))
        if method == CALIBRATED and (level, seed) not in self._cutoffs:
            rng = np.random.default_rng(seed)
            self._cutoffs[level, seed] = self._estimate.calibrated_cutoff(plain, level, rng)
        return plain if method == PLAIN else self._cutoffs[level, seed]

    def _limits(self, quantity: str, method: str, level: float, seed: int) -> Limits:
        return self._estimate.interval(
            quantity_named(quantity, WEIBULL), self._cutoff(method, level, seed)
        )

    def _rivals(self) -> dict[str, tuple[float, int]]:
        failures, exposure = self.data.failure_time.size, (self.data.end - self.data.start).sum()
        return super()._rivals() | {
            "exponential": (failures * (np.log(failures / exposure) - 1), 1)
        }

    def _size(self) -> dict[str, int]:
        whole = int(self._estimate.pieces.whole_lives[0])
        return {
            "units": self.data.names.size,
            "failures": self.data.failure_time.size,
            "whole_lives": whole,
        }

    def _notes(self) -> list[str]:
        if self.data.ages_unknown:
            return ["The equilibrium likelihood: each position is taken to be several lives old."]
        return ["The transient likelihood: times are counted from each position's installation."]

    def _warnings(self) -> list[str]:
        fit, whole, warnings = self._estimate, self._size()["whole_lives"], []
        low, high = self.interval("shape", method=PLAIN)
        if whole == 0 or fit.at_edge or high > 4 * low:
            seen = (
                "No whole life lies"
                if whole == 0
                else f"Only {whole} whole {'life lies' if whole == 1 else 'lives lie'}"
            )
            warnings.append(
                f"These data cannot determine the shape. {seen} inside a window, and whole lives "
                "are what shows it most directly. Rely on the interval, not the estimate. "
                "Longer windows, more units or the parts' ages would help."
            )
        elif whole < ENOUGH_LIVES:
            warnings.append(f"The shape rests heavily on the few whole lives seen: {whole}.")
        if fit.at_edge:
            warnings.append(
                f"The likelihood is highest at the edge of the shapes searched ({fit.shapes[0]:g} "
                f"to {fit.shapes[1]:g}). The values shown are those at that edge, and are not "
                "estimates."
            )
        warnings.append(
            "The calibrated cut-off is itself approximate, and is calibrated for the shape."
            if self._calibrate
            else "With thin data the plain profile interval falls short: on Kumar's designs a 95% "
            "interval covers about 89–94%. Use --calibrate for a cut-off found by "
            "simulation."
        )
        return warnings
