"""HTML from templates and Markdown. Mathematics becomes MathML, so no page needs a network."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from lifeaudit.audit.answers import linked_to
from lifeaudit.audit.verdicts import MEANINGS, SYMBOLS
from lifeaudit.data.errors import AuthorError
from lifeaudit.report import wording
from lifeaudit.report.tables import anchor, beside

TEMPLATES = Path(__file__).parent / "templates"
# The converter sets no space after a function's name, and "ln t" would read "lnt".
_BARE_LOGARITHM = re.compile(r"\\(ln|log)(?![a-zA-Z]|\s*([(\[_^]|\\left))")


def mathematics(latex: str, *, block: bool = False) -> Markup:
    # A prime is raised already, and as a superscript it is too small to see.
    source = _BARE_LOGARITHM.sub(r"\g<0>\\,", latex.replace("'", "{′}"))
    try:
        mathml = convert(source, display="block" if block else "inline")
    except Exception:  # the converter's errors have no common class, and no text
        raise AuthorError(f"this is not valid LaTeX: {latex}", mention=latex) from None
    return Markup(re.sub(r' xmlns="[^"]*"', "", mathml))  # HTML needs no namespace


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(
        dollarmath_plugin,
        renderer=lambda latex, options: mathematics(latex, block=options["display_mode"]),
    )


def markdown(text: str) -> Markup:
    return Markup(_parser().render(text))


def inline(text: str) -> Markup:
    return Markup(_parser().renderInline(text))


@cache
def environment() -> jinja2.Environment:
    """Everything is escaped unless it is marked as our own HTML."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"inline": inline, "mathematics": mathematics, "number": wording.number}
    templates.filters |= {"linked_to": linked_to, "anchor": anchor}
    templates.globals |= {
        "symbols": SYMBOLS,
        "meanings": MEANINGS,
        "details": wording.claim_details,
        "beside": beside,
    }
    return templates


def part(name: str, *arguments: Any, **options: Any) -> Markup:
    """One macro of parts.html."""
    return getattr(environment().get_template("parts.html").module, name)(*arguments, **options)


def document(body: str, *, home: bool = True) -> str:
    """A whole page, with its title and contents taken from the body's headings."""
    sections = []

    def anchored(match: re.Match[str]) -> str:
        sections.append(
            (re.sub(r"\W+", "-", Markup(match[1]).striptags().lower()).strip("-"), Markup(match[1]))
        )
        return f'<h2 id="{sections[-1][0]}">{match[1]}</h2>'

    body = re.sub(r"<h2>(.*?)</h2>", anchored, body)
    title = re.search(r"<h1>(.*?)</h1>", body, re.DOTALL)
    return (
        environment()
        .get_template("page.html")
        .render(
            title=Markup(title[1]).striptags() if title else "Report",
            body=Markup(body),
            sections=sections,
            home=home,
        )
    )
