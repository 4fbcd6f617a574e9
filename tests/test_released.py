"""The two promises: programs written for a release work, and what its users stored opens."""

import json
import pkgutil
import shutil
from pathlib import Path

import pytest
import surface
from helpers import succeed
from pytest import approx

STORED = Path(__file__).parent / "release_1"
RECORDED = json.loads((STORED / "recorded.json").read_text(encoding="utf-8"))


def test_every_released_name_takes_the_calls_that_it_took():
    for name, old in RECORDED["signatures"].items():
        new = surface.parameters(pkgutil.resolve_name(name))
        if old is None:
            continue
        positional = [each[0] for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert [each[0] for each in new[: len(positional)]] == positional, name
        assert {each[0] for each in old} <= {each[0] for each in new}, name
        needed = [
            {n for n, kind, default in s if not default and "VAR" not in kind} for s in (old, new)
        ]
        assert needed[1] <= needed[0], name


def test_every_released_command_keeps_its_flags():
    commands = surface.commands()
    for name, flags in RECORDED["commands"].items():
        assert set(flags) <= set(commands[name]), name


def keys(value, path=""):
    if isinstance(value, list):
        return set().union(*(keys(item, path) for item in value))
    if isinstance(value, dict):
        return set().union(*({f"{path}/{k}"} | keys(v, f"{path}/{k}") for k, v in value.items()))
    return set()


@pytest.mark.parametrize("name", RECORDED["fits"])
def test_a_stored_data_file_gives_its_answer_under_the_same_keys(name):
    old, new = RECORDED["fits"][name], surface.fit_json(STORED / "project", name)
    assert keys(old) <= keys(new)
    assert (new["layout"], new["distribution"]) == (old["layout"], old["distribution"])
    assert old["size"].items() <= new["size"].items()
    assert new["estimates"] == approx(old["estimates"], rel=1e-4)  # the window search's accuracy
    for kind, naming in (("intervals", ("parameter", "method")), ("tests", ("name",))):
        before, now = ({tuple(map(row.get, naming)) for row in s[kind]} for s in (old, new))
        assert before <= now


def test_compare_keeps_its_keys_and_verdicts():
    new = surface.printed_json("compare", *sorted((STORED / "compare").iterdir(), reverse=True))
    assert keys(RECORDED["compare"]) <= keys(new)
    for old_row, new_row in zip(RECORDED["compare"], new, strict=True):
        for key in ("claim", "printed", "computed", "verdict"):
            assert new_row[key] == old_row[key]


def test_a_stored_project_builds_with_its_paper_report_and_ledger_columns(tmp_path):
    project = shutil.copytree(STORED / "project", tmp_path / "project")
    # The stored config cannot name the later studies, which would run at their full size.
    later = ("life_censoring", "life_checks", "unequal_rates", "repair_logs", "shifted_column")
    (project / "sizes.json").write_text(json.dumps({"studies": dict.fromkeys(later, 20)}))
    succeed(project, "lifeaudit", "replicate", "--", "--configfile", "sizes.json")
    new = surface.ledgers(project / "results")
    for name, old in RECORDED["ledgers"].items():
        assert set(old["columns"]) <= set(new[name]["columns"]), name
        assert new[name]["verdicts"] == old["verdicts"], name
    page = (project / "results/reports/fuses.html").read_text(encoding="utf-8")
    assert "Our own section on fuses" in page
    assert "The mean life is 383.3 hours" in page
