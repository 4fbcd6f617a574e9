"""Commands that we suggest, written for the user's shell."""

import os
import re
import shlex
import sys


def quote(word: str) -> str:
    """One word of a command, such that the shell hands it over unchanged."""
    if sys.platform != "win32" or "MSYSTEM" in os.environ:  # Git Bash sets this
        return shlex.quote(word)
    # PowerShell would split an option such as -x.y at its point.
    if re.fullmatch(r"[\w./\\:=+][\w./\\:=+-]*|-[\w-]*", word):
        return word
    if "PROMPT" not in os.environ and re.search(r'[$`"“”„]', word):  # only cmd sets PROMPT
        return "'" + re.sub(r"['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    # Both shells take double quotes. Backslashes are doubled only before one.
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", word) + '"'
