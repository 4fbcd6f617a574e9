"""The kinds of quantity that a label can name."""

from collections.abc import Iterable
from functools import lru_cache

from lifeaudit.audit.comparison.words import Words, squashed, words

SPREADS = {"se", "sd", "mse", "rmse", "mae", "mad", "iqr", "cv", "variance"}
_STATISTICS = SPREADS | {"mean", "median", "bias"}
_SAME = {"mcse": "se", "var": "variance"}
_EFFECTS = {"hr", "or", "rr", "irr", "hazardratio", "oddsratio", "riskratio", "rateratio"}
_EFFECTS |= {"ahr", "aor", "relativerisk", "beta", "b"}
_COUNTED = {"coverage", "cover", "cp", "power", "rejection", "proportion", "size"}
_RATES = _COUNTED | {"share", "probability", "prevalence", "accuracy", "precision", "recall"}
_RATES |= {"sensitivity", "specificity", "auc"}
_NO_SHARES = {"bias", "mse", "rmse", "mae", "variance", "length", "width", "effect", "sample"}


def statistics_in(tokens: Iterable[str]) -> set[str]:
    return {_SAME.get(token, token) for token in tokens} & _STATISTICS


def is_effect(tokens: Words) -> bool:
    """Whether it is one of the things that a regression program calls its estimate."""
    return squashed(tuple(t for t in tokens if t not in ("adjusted", "crude"))) in _EFFECTS


def may_be_share(text: str) -> bool:
    return _NO_SHARES.isdisjoint(words(text))


def names_counted_share(text: str) -> bool:
    """The share of a simulation's replicates in which something happened."""
    own = words(text)
    first_kind = "error" in own and "type" in own
    return may_be_share(text) and (first_kind or not _COUNTED.isdisjoint(own))


@lru_cache(maxsize=2**16)
def names_share(text: str) -> bool:
    """Something that is often printed in percent without a sign. A bare rate may be a hazard."""
    own = set(words(text))
    named = bool(_RATES & own) or ("rate" in own and bool({"error", "success", "response"} & own))
    return names_counted_share(text) or (named and may_be_share(text))
