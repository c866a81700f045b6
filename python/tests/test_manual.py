"""Runs the Python snippets of the README and the manual.

The snippets of one page run in order, as one program. A line `print(...)  # text` must print that text.
"""

import re
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SNIPPET = re.compile(r"^ *```py(?:thon)?\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def program(page):
    return "".join(map(textwrap.dedent, SNIPPET.findall(page.read_text(encoding="utf-8"))))


PAGES = [page for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))] if program(page)]


def test_the_pages_are_found():
    assert ROOT / "docs" / "python.md" in PAGES


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, interpreter):
    lines = iter(interpreter(program(page)).splitlines())
    for promised in re.findall(r"^ *print\(.*\)  # (.*)$", program(page), re.MULTILINE):
        assert promised in lines  # which consumes them, so that the order counts
