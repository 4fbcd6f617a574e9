"""The ledgers' counts in words. Results are counted apart from asides."""

from collections.abc import Mapping

from lifeaudit.audit.causes import FITTED
from lifeaudit.audit.ledgers import Ledgers


def _counted(count: int, singular: str, plural: str) -> str:
    return f"{count or 'none'} {singular if count <= 1 else plural}"


def _of(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * int(count != 1)}"


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def counts_in_words(ledgers: Ledgers) -> str:
    results, asides = (ledgers.scoreboard(weight).sum() for weight in ("result", "aside"))
    causes = ledgers.numbers.query("weight == 'result' and verdict == 'explained'").cause
    fitted = int(causes.str.contains(FITTED, regex=False).sum())
    return f"{_results(results, fitted)} {asides_in_words(asides)}"


def _explained(count: int, fitted: int) -> str:
    """A cause that was fitted to the printed numbers is a guess, and must not pass for more."""
    words = f"{_counted(count, 'differs', 'differ')} in a way that a named cause reproduces"
    which = f"{fitted} of them " if fitted < count else "each " * (count > 1)
    return words + f" ({which}by a cause fitted to the printed numbers)" * (fitted > 0)


def _results(score: Mapping[str, int], fitted: int) -> str:
    parts = [f"{_counted(score['reproduced'] + score['consistent'], 'agrees', 'agree')} with ours"]
    if score["explained"]:
        parts.append(_explained(int(score["explained"]), fitted))
    if score["discrepant"]:
        parts.append(f"{_counted(score['discrepant'], 'differs', 'differ')} for no known cause")
    parts += [f"{score['unverifiable']} cannot be checked"] * int(score["unverifiable"] > 0)
    sentences = [f"Of {_of(score['numbers'], 'printed result')}, {_listed(parts)}."]
    sentences = sentences if score["numbers"] else []
    if score["groups"]:
        groups = _counted(score["groups"], "group of cells is", "groups of cells are")
        sentences.append(f"Judged whole, {groups} discrepant.")
    if score["formulas"]:
        fail = _counted(score["fail"], "fails", "fail")
        sentences.append(f"Of {_of(score['formulas'], 'formula')}, {fail} as printed.")
    if score["conclusions"]:
        fall = _counted(score["fall"], "falls", "fall")
        sentences.append(f"Of {_of(score['conclusions'], 'conclusion')}, {fall}.")
    return " ".join(sentences)


def asides_in_words(score: Mapping[str, int]) -> str:
    """`score` is a row of the scoreboard of asides."""
    open_ones = {
        "number": score["explained"] + score["discrepant"],
        "formula": score["fail"],
        "statement": score["fall"],
    }
    totals = score["numbers"], score["formulas"], score["conclusions"]
    parts = [
        f"{_of(total, noun)} ({_counted(open_ones[noun], *verbs)})"
        for noun, total, verbs in zip(
            open_ones,
            totals,
            (("differs", "differ"), ("fails", "fail"), ("falls", "fall")),
            strict=True,
        )
        if total
    ]
    if not parts:
        return ""
    return (
        "Counted apart, as side remarks, repeats or possible damage in our source: "
        f"{_listed(parts)}."
    )
