"""`fit` and `fit_batch`."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.analysis.base import Fit
from lifeaudit.analysis.groups import GroupsFit
from lifeaudit.analysis.life.fit import LifeFit
from lifeaudit.analysis.life.unfailed import UnfailedFit
from lifeaudit.analysis.logs import KnownAgeFit, UnfailedLogFit
from lifeaudit.analysis.paired import PairsFit
from lifeaudit.analysis.records import MergedFit
from lifeaudit.analysis.renewals import Renewals
from lifeaudit.data import containers
from lifeaudit.data.arrays import LARGEST, SMALLEST, Array, check_group_size, counts
from lifeaudit.data.errors import InputError, NoEstimateError
from lifeaudit.data.groups import Groups
from lifeaudit.models.estimation import Estimate, maximise_progressive
from lifeaudit.models.families import WEIBULL, Family, family_named
from lifeaudit.models.quantities import quantity_named
from lifeaudit.models.window.histories import Histories
from lifeaudit.reading.choice import read

_ONLY = {"merged": "exponential", "pairs": "shared-load"}


def fit(
    data: Any,
    distribution: str | None = None,
    *,
    calibrate: bool = False,
    shape: float | None = None,
    resolution: float | None = None,
) -> Fit:
    """Fit a container, a data frame or a file by maximum likelihood.

    Parameters
    ----------
    distribution : for lives of known age, "weibull" (the default),
        "inverse-weibull", "lognormal", "log-logistic" or "exponential".
    calibrate : for windows, simulate the profile likelihood's cut-off even if they are not thin.
    shape : the Weibull shape, if it is known. Data without a failure then give lower limits.
    resolution : the step to which the failure times were rounded.

    Raises
    ------
    NoEstimateError : where the likelihood has no maximum, with the reason.

    Examples
    --------
    >>> from lifeaudit import LifeData
    >>> result = fit(LifeData([20, 30, 50], event=[1, 1, 0]), "exponential")
    >>> round(result.estimates["mean_life"], 6)
    50.0
    """
    if not isinstance(data, containers.Data):
        data = read(data, resolution=resolution)
    if calibrate and data.layout != "window":
        raise InputError(f"--calibrate is for the window layout, not the {data.layout} layout")
    if isinstance(data, Groups):
        options: dict[str, Any] = {"calibrate": calibrate, "shape": shape, "resolution": resolution}
        return GroupsFit(data, partial(fit, distribution=distribution, **options))
    if resolution is not None and not SMALLEST <= resolution <= LARGEST:
        raise InputError(f"--resolution must be a step above 0, and is {resolution:g}")
    if isinstance(data, containers.LifeData | containers.ProgressiveSample):
        return _fit_lives(data, _family(distribution, shape), resolution)
    if isinstance(data, containers.WindowData):
        return _fit_windows(data, _family(distribution, shape), resolution, calibrate)
    for option, value in (("--shape", shape), ("--resolution", resolution)):
        if value is not None:
            raise InputError(
                f"{option} is for single lives and repair logs, not the {data.layout} layout"
            )
    if distribution not in (None, _ONLY[data.layout]):
        raise InputError(
            f"the {data.layout} layout has only the {_ONLY[data.layout]} model, not "
            f"{distribution!r}"
        )
    if isinstance(data, containers.MergedRecords):
        return MergedFit(data)
    return PairsFit(data)


def _family(distribution: str | None, shape: float | None) -> Family:
    family = family_named(distribution or "weibull")
    if shape is None:
        return family
    if family is not WEIBULL:
        raise InputError(f"--shape is for the Weibull distribution, not the {family.name}")
    if not 0.01 <= shape <= 1000:
        raise InputError(f"--shape must lie from 0.01 to 1000, and is {shape:g}")
    return replace(family, known_shape=float(shape))


def _fit_lives(
    data: containers.LifeData | containers.ProgressiveSample,
    family: Family,
    resolution: float | None,
) -> Fit:
    if (
        family.shape_given
        and isinstance(data, containers.LifeData)
        and not data.count @ np.isfinite(data.upper)
    ):
        return UnfailedFit(data, family)
    return LifeFit(data, family, resolution=resolution)


def _fit_windows(
    data: containers.WindowData, family: Family, resolution: float | None, calibrate: bool
) -> Fit:
    renewals = Renewals(data, Histories.of(data))
    ages_known = np.isfinite(renewals.histories.age).all()
    if not data.failure_time.size:
        if ages_known and family.shape_given:
            return UnfailedLogFit(renewals, family)
        remedy = "--shape gives" if ages_known else "the parts' ages and --shape would give"
        raise NoEstimateError(
            f"no estimate exists: no unit failed in its window; {remedy} a lower limit"
        )
    if ages_known:
        return KnownAgeFit(renewals, family, resolution, calibrate)
    if resolution or family.name != WEIBULL.name:
        wanted = "--resolution" if resolution else f"the {family.name} distribution"
        raise InputError(
            f"{wanted} needs every part's age, and some windows open on a part of unknown age; "
            "give those in a column part_age"
        )
    from lifeaudit.analysis.windows import WindowFit  # SciPy's optimisers are slow to import

    return WindowFit(renewals, family.known_shape, calibrate)


@dataclass(frozen=True)
class BatchFit:
    """A value for each sample, NaN where it has no estimate."""

    estimates: dict[str, Array]
    converged: Array
    _estimate: Estimate

    @property
    def log_likelihood(self) -> Array:
        return self._estimate.surface.value


def fit_batch(
    times: ArrayLike, removed: ArrayLike, distribution: str = "weibull", group_size: int = 1
) -> BatchFit:
    """Fit many progressive samples of one design.

    `times` has a row for each sample, and `removed[j]` leave at the failure in column j.
    """
    family = family_named(distribution)
    try:
        array = np.asarray(times, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"'times' must hold numbers: {error}") from None
    if array.ndim != 2 or not array.size:
        raise InputError(f"'times' needs a row for each sample, and has the shape {array.shape}")
    weight = check_group_size(group_size) * (counts(removed, "removed", array.shape[1]) + 1)
    if not (array.min() > 0 and array.max() < np.inf):
        row, column = np.argwhere(~((array > 0) & (array < np.inf)))[0]
        raise InputError(f"times[{row}, {column}] is {array[row, column]}, not a time above 0")
    estimate = maximise_progressive(family, np.log(array), weight, overwrite=True)
    estimates = {
        name: quantity_named(name, family).value(estimate.location, estimate.shape)
        for name in family.parameters
    }
    return BatchFit(estimates, estimate.converged, estimate)
