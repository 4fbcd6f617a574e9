"""The check that repairs renew, which every fit to windows shares."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from lifeaudit.analysis.base import WARNED_BELOW, Fit, HypothesisTest, Plot
from lifeaudit.data.containers import WindowData
from lifeaudit.models.window import trend
from lifeaudit.models.window.histories import Histories
from lifeaudit.models.window.renewal import SHAPE_RANGE, WeibullRenewal

_RENEWAL = "A part's life does not depend on the system's age when it was installed."


@dataclass(frozen=True)
class Renewals:
    data: WindowData
    histories: Histories

    @cached_property
    def tests(self) -> list[HypothesisTest]:
        statistic, p_value = (float(value[0]) for value in trend.trend_test(self.histories))
        return (
            [] if np.isnan(statistic) else [HypothesisTest("trend", statistic, p_value, _RENEWAL)]
        )

    @property
    def size(self) -> dict[str, int]:
        units, windows = self.data.names.size, self.data.start.size
        size = {"units": units, "windows": windows} if windows > units else {"units": units}
        return size | {"failures": self.data.failure_time.size}

    @property
    def notes(self) -> list[str]:
        notes = ["Each repair is taken to be as good as new, so a life runs from one to the next."]
        if "windows" in self.size and self.data.part_age is None:
            notes.append("A unit's separate windows are taken to be independent.")
        if not self.tests:
            notes.append("Too few lives can be compared to test whether later ones are shorter.")
        return notes

    @property
    def warnings(self) -> list[str]:
        if not (self.tests and self.tests[0].p_value < WARNED_BELOW):
            return []
        change = (
            "sooner: the systems deteriorate, or some are worse than others"
            if self.tests[0].statistic > 0
            else "later: the systems improve, or their first parts were weaker"
        )
        return [
            f"There is a trend. Parts that were installed later fail {change}. These estimates "
            "assume that every repair is as good as new, so do not forecast from them. Use the "
            "mean cumulative count of failures in --report, which does not, or fit unlike units "
            "apart with --by."
        ]

    def plot_data(self, fit: Fit, level: float) -> Plot:
        """The mean cumulative count of failures, and what the fitted renewals would give."""
        seen = trend.mean_cumulative(self.histories, self.data.window_unit, level)
        ages_unknown = self.data.ages_unknown
        plot = {"cumulative": seen | {"ages_unknown": np.full(seen["time"].size, ages_unknown)}}
        shape, scale = (fit.estimates.get(name, np.nan) for name in ("shape", "scale"))
        if fit.distribution == "weibull" and SHAPE_RANGE[0] <= shape <= SHAPE_RANGE[1]:
            times = np.linspace(seen["time"][0], seen["time"][-1], 400)
            if ages_unknown:
                count = times / scale / special.gamma(1 + 1 / shape)
            else:
                count = WeibullRenewal(shape, scale, horizon=times[-1]).function(times)
            plot["renewals"] = {"time": times, "count": trend.watched(self.histories, times, count)}
        return plot
