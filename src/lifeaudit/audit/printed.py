"""Numbers as they are printed, and the values that would print so."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from lifeaudit.data.errors import InputError

_SAME = str.maketrans({"−": "-", "–": "-", "≤": "<", "≥": ">", "×": "x", "=": None})
_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_NUMBER = re.compile(
    r"(?P<bound>[<>])?\s*(?P<sign>[+-]?)\s*"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)"
    r"(?:(?:[eE]|\s*x\s*10\^)(?P<power>[+-]?\d{1,3}))?\s*(?P<percent>%)?\s*\**"
)


@dataclass(frozen=True)
class Printed:
    """`step` is the worth of the last digit, and `bound` the `<` or `>` of a bound."""

    text: str
    value: float
    step: float
    bound: str = ""

    @classmethod
    def parse(cls, text: str, decimal: str = ".") -> "Printed":
        """Read forms such as `1.2e-3`, `−0.50`, `95%`, `1,234.5` and `<0.001`."""
        plain = _SPACED.sub("", text.strip().translate(_SAME))
        if decimal == ",":
            plain = plain.translate(str.maketrans(",.", ".,"))
        if not (match := _NUMBER.fullmatch(plain)):
            raise InputError(f"{text!r} is not a printed number")
        power = int(match["power"] or 0) - (2 if match["percent"] else 0)
        number = Decimal(f"{match['sign']}{match['digits'].replace(',', '')}e{power}")
        step = float(f"1e{number.as_tuple().exponent}")
        if not (math.isfinite(number) and 0 < step < math.inf):
            raise InputError(f"{text!r} is outside the range of floating point")
        return cls(text, float(number), step, match["bound"] or "")

    def reach(self, low: float, high: float, *, truncates: bool = False) -> tuple[float, float]:
        """Bounds on the printed values that a number from `low` to `high` could become."""
        if self.bound:
            return (low, math.inf) if self.bound == "<" else (-math.inf, high)
        half = self.step / 2
        if not truncates:
            return low - half, high + half
        # Truncation moves a number towards zero, by less than a whole step.
        almost = self.step * (1 - 1e-6)
        return low - (almost if low > 0 else half), high + (almost if high < 0 else half)

    def within(self, low: float, high: float) -> bool:
        if self.bound:
            return low < self.value < high
        # Binary floats cannot hold a decimal tie such as 0.125 ± 0.005 exactly.
        slack = 1e-9 * self.step + 4 * math.ulp(self.value)
        return low - slack <= self.value <= high + slack
