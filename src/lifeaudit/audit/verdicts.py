"""The verdicts of the three ledgers."""

MEANINGS = {
    "reproduced": "Our value rounds to the printed one, or truncates to it in a table that "
    "truncates.",
    "consistent": "A simulated figure lies within the error of the paper's study, ours and "
    "rounding.",
    "explained": "A named cause, run as code, gives the printed value. The stated method does not, "
    "or fits it far worse.",
    "discrepant": "It does not agree, and no cause is known that gives it.",
    "unverifiable": "What is needed is not in our copy of the paper.",
}
VERDICTS = tuple(MEANINGS)
AGREEING = ("reproduced", "consistent")
FORMULA_VERDICTS = ("holds", "fails", "unreadable")
CONCLUSION_VERDICTS = ("stands", "falls", "untestable")
SYMBOLS = {
    **dict(zip(VERDICTS, "✓≈△✗?", strict=True)),
    **dict(zip(FORMULA_VERDICTS, "✓✗?", strict=True)),
    **dict(zip(CONCLUSION_VERDICTS, "✓✗?", strict=True)),
}

# What a finding changes, weightiest first.
CONSEQUENCES = (
    "a conclusion falls",
    "a formula fails",
    "numbers differ",
    "a side remark is wrong",
    "a last digit differs",
    "cannot be checked",
)


def weight(aside: bool) -> str:
    """An aside is a side remark, a repeat, or possible damage in our source."""
    return "aside" if aside else "result"
