"""What can be tried here of Windows, and of file systems that differ from ours."""

import errno
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifeaudit.storage import files
from lifeaudit.storage.shell import quote


@given(st.text())
def test_a_quoted_word_survives_a_posix_shell(word):
    assert shlex.split(quote(word)) == [word]


@pytest.mark.parametrize(
    ("shell", "word", "quoted"),
    [
        ("cmd", r"C:\data\pumps.xlsx", r"C:\data\pumps.xlsx"),
        ("cmd", "--until", "--until"),
        ("cmd", "time=Hours run", '"time=Hours run"'),
        ("cmd", "R&D", '"R&D"'),
        ("cmd", "", '""'),
        ("cmd", "my data\\", r'"my data\\"'),
        ("cmd", 'size=2"', '"size=2"""'),
        ("cmd", "cost=$5", '"cost=$5"'),
        ("powershell", ",", '","'),
        ("powershell", "Tom's $5", "'Tom''s $5'"),
        ("bash", r"a\b", r"'a\b'"),
    ],
)
def test_quoting_follows_the_rules_of_each_windows_shell(shell, word, quoted, monkeypatch):
    for name, present in (("PROMPT", shell == "cmd"), ("MSYSTEM", shell == "bash")):
        monkeypatch.setenv(name, "x")
        if not present:
            monkeypatch.delenv(name)
    monkeypatch.setattr(sys, "platform", "win32")
    assert quote(word) == quoted


def test_a_file_that_is_open_elsewhere_is_named_and_kept(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    target = tmp_path / "audit.csv"
    target.write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    monkeypatch.setattr(files, "_PAUSES", (0,))
    with (
        pytest.raises(PermissionError, match=r"open in another program.*audit\.csv"),
        files.publishing(target) as scratch,
    ):
        scratch.write_text("new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_file_system_that_cannot_lock_is_named_and_stops_nothing(tmp_path):
    code = """
import errno, fcntl, pathlib
from lifeaudit.pipeline.folders import claim
def refuse(*_):
    raise OSError(errno.ENOLCK, "No locks available")
fcntl.flock = refuse
claim(pathlib.Path.cwd())
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0
    assert b"cannot lock files (No locks available)" in done.stderr
