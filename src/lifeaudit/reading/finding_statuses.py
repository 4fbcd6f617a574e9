"""Which column says whether a unit failed."""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_times import is_opaque
from lifeaudit.reading.headings import LIKELY, POSSIBLE, SURE
from lifeaudit.reading.legends import legend
from lifeaudit.reading.options import Answer, Doubt, leave_out, use
from lifeaudit.reading.pool import Pool
from lifeaudit.reading.statuses import RIGHT, headed, is_flag, statuses, worded
from lifeaudit.reading.vocabulary import listed

ROLES = ("event", "censored", "mode")
_PLAIN = {"failed", "right", "left", "interval", "end", "begin", "repair", "removed"}
_NOT_STATUSES = (
    "label",
    "note",
    "other",
    "foreign",
    "unit",
    "index",
    "count",
    "number",
    "time",
    "clock",
)


def role_of(column: Column) -> str:
    """`censor` stands for a heading that leaves the sense of 0 and 1 open."""
    says = column.heading.says
    if says("mode"):
        return "mode"
    role = max(("censored", "censor", "event"), key=says)
    return role if says(role) else "censor"


def speaks_plainly(column: Column) -> bool:
    """Whether the cells leave no doubt, as F and S or failed and running do, under any heading."""
    if column.kind != "text" or not column.codes:
        return False
    said, codes = worded(column), set(column.codes) - {""}
    kinds = set(said.values())
    if said.keys() != codes or not kinds <= _PLAIN or kinds <= {"repair", "removed", "begin"}:
        return False
    if not headed(column) and (
        codes <= {"left", "right"} or column.codes[""] > 0.2 * len(column.whole)
    ):
        return False
    return len(kinds) > 1 or (
        any(len(code) > 3 for code in codes) and not column.heading.has("label", "note")
    )


def _could_be_codes(column: Column) -> bool:
    largest = np.abs(column.whole.sample).max(initial=0)
    headed_so = column.heading.has("status", "flag", "censor")
    return bool(largest <= (9 if headed_so else 4) or (headed_so and column.whole.variety <= 4))


def status_rank(column: Column) -> int:
    score, codes = headed(column), column.codes
    if column.kind == "faults":
        return score
    if not codes or column.kind in ("dates", "nothing") or column.heading.has("entry"):
        return SURE * (score == SURE and column.kind == "text")
    if column.kind == "numbers" and (column.marked or not _could_be_codes(column)):
        return 0
    if role_of(column) == "mode":
        return LIKELY * speaks_plainly(column)
    said = worded(column)
    if score and set(said.values()) & {"left", "interval"}:
        return SURE
    coded = column.kind == "numbers" or is_flag(codes) or any(s in _PLAIN for s in said.values())
    if score and coded:
        return score
    explained = set(legend(column).values()) - {"unsure", "yes", "no"}
    if speaks_plainly(column) or (explained and not column.heading.has(*_NOT_STATUSES)):
        return LIKELY
    if score:
        return POSSIBLE
    filled = set(codes) - {""}
    fates = [code for code, sense in said.items() if sense in ("failed", "right") and len(code) > 2]
    noted = any(said[code] == "right" for code in fates) and filled != {"left", "right"}
    if column.heading.has("failure", "survivor", "censor", "status") and len(codes) <= 4:
        return LIKELY if explained else POSSIBLE * coded
    if column.heading.has(*_NOT_STATUSES):
        return POSSIBLE * (noted and any(len(code) > 5 for code in fates))
    flagged = is_flag(codes) or filled in ({"1", "2"}, {"-1", "1"}, {"-1", "0", "1"})
    flagged |= filled == {"0", "1", "2"} and is_opaque(column)
    return POSSIBLE * bool((flagged and len(codes) > 1) or fates)


def status_columns(pool: Pool) -> tuple[int, list[Column]]:
    """The columns that most surely are statuses, and how surely."""
    if given := [pool.named[role] for role in ROLES[:2] if role in pool.named]:
        return SURE, given
    ranks = {each: status_rank(each) for each in pool.free}
    ranks = {c: r for c, r in ranks.items() if r >= LIKELY or (r and c not in pool.labels)}
    top = max(ranks.values(), default=0)
    if (
        top < LIKELY
        and (modes := pool.candidates("mode", lambda each: each.kind in ("text", "numbers")))
        and (
            "mode" in pool.named
            or modes[0].heading.has("failure")
            or (worded(modes[0]) and modes[0].kind == "text")
            or modes[0].blank.any()
        )
    ):
        return LIKELY, modes[:1]
    return top, [each for each in ranks if ranks[each] == top]


def find_status(pool: Pool, *, bounded: bool = False, needed: bool = True) -> Array | None:
    """Each row's status. With `needed`, nothing else in the table tells failures from survivors."""
    rank, columns = status_columns(pool)
    if rank == POSSIBLE and pool.options.failure_code is not None and len(columns) == 1:
        rank = LIKELY
    if rank < LIKELY:
        if needed and columns:
            raise _doubt(columns)
        if pool.options.failure_code is not None:
            raise InputError(
                "--failure-code needs a status column; name it with --column event=HEADING"
            )
        return None
    roles = {column: role for role, column in pool.named.items()}
    found: dict[Column, tuple[Array, str, list[str]]] = {}
    doubts = []
    for column in columns:
        role = roles.get(column) or role_of(column)
        notes: list[str] = []
        try:
            # A code that the user names is that of the first status column.
            options = pool.options if not found else pool.options.changed({"failure_code": None})
            found[column] = statuses(column, role, options, notes, bounded=bounded), role, notes
        except Doubt as doubt:
            doubts.append(doubt)
    if not found:
        if len(columns) > 1:
            raise _doubt(columns)
        if columns[0].heading.says("event") < SURE and not worded(columns[0]) and not roles:
            doubts[0].answers = [*doubts[0].answers[:5], leave_out(columns[0].name)]
        raise doubts[0]
    column = max(found, key=lambda each: found[each][0].max())
    status, role, notes = found[column]
    for other, (rival, _, _) in found.items():
        if (differs := (rival == RIGHT) != (status == RIGHT)).any():
            raise _contradiction(pool, column, other, int(np.argmax(differs)))
    pool.notes += notes
    pool.choose("event" if role == "censor" else role, [column])
    pool.roles |= {roles[other]: other for other in columns if other in roles}
    _mind_the_others(pool, status, columns)
    return status


def _answers(column: Column) -> list[Answer]:
    name = column.name
    if not is_flag(column.codes or ()):
        return [use(f"{quoted(name)} is the status", event=name)]
    return [
        use(f"{quoted(name)} marks the failures", event=name),
        use(f"{quoted(name)} marks the survivors", censored=name),
    ]


def _doubt(columns: list[Column]) -> Doubt:
    names = [each.name for each in columns]
    answers = [answer for column in columns[:6] for answer in _answers(column)]
    answers.insert(2, Answer("there is no status", {"ignore": names}))
    subject = f"column {listed(names)} looks" if len(names) == 1 else f"{listed(names)} each look"
    return Doubt(f"{subject} like a status", answers)


def _contradiction(pool: Pool, first: Column, second: Column, row: int) -> Exception:
    problem = f"{second.place(row)}: it contradicts column {quoted(first.name)}"
    if first in pool.named.values():
        return InputError(problem)
    pairs = ((first, second), (second, first))
    return Doubt(problem, [leave_out(b.name, f"{quoted(a.name)} is the status") for a, b in pairs])


def _mind_the_others(pool: Pool, status: Array, rivals: list[Column]) -> None:
    """Another column may say in plain words that a unit which we take as failed survived."""
    for column in pool.free:
        if column in rivals or column.kind != "text" or not headed(column) or not column.codes:
            continue
        said = worded(column)
        codes, texts = column.labels
        running = np.array([len(t) > 2 and said.get(t.casefold()) == "right" for t in texts])[codes]
        if (differs := running & (status != RIGHT)).any():
            pool.cautions.append(
                f"Column {quoted(column.name)} could be a status, and was not used. It speaks of a "
                f"survivor in {differs.sum():,} of the rows that count as failures. Name its role "
                "with --column, or silence this with --ignore."
            )
