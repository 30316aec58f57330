"""The examples in the manual and in docstrings run, and the manual's links lead somewhere."""

import doctest
import importlib
import re
import shlex
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from clustering.cli import main

pytestmark = pytest.mark.sweep

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), ROOT / "demo_data/README.md"]

_BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
_LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|(?:src|href)=\"([^\"]+)\"|^\[[^\]]+\]: +(\S+)", re.MULTILINE)


def read(path):
    return path.read_text(encoding="utf-8")


def short(path):
    return path.relative_to(ROOT).as_posix()


def examples(page):
    """Each Python block, placed on its own lines of the page, so that a traceback points there."""
    text = read(page)
    return [
        "\n" * text.count("\n", 0, block.start(3)) + re.sub(f"(?m)^{block[1]}", "", block[3])
        for block in _BLOCK.finditer(text)
        if block[2] == "python"
    ]


def anchors(page):
    """The headings, as GitHub spells them in an address."""
    titles = re.findall(r"(?m)^#+ (.*)", _BLOCK.sub("", read(page)))
    return {re.sub(r"[^\w -]", "", title.strip().lower()).replace(" ", "-") for title in titles}


def links(page):
    prose = re.sub(r"`[^`\n]*`", "", _BLOCK.sub("", read(page)))
    found = (urlsplit("".join(groups)) for groups in _LINK.findall(prose))
    return [link for link in found if not link.scheme]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=short)
def test_a_pages_examples_run_in_order_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for example in examples(page):
        exec(compile(example, page, "exec"), names)
    assert len(names) > 2


@pytest.mark.parametrize("page", PAGES, ids=short)
def test_links_lead_somewhere(page):
    broken = []
    for link in links(page):
        target = page.parent / unquote(link.path) if link.path else page
        if not target.exists() or (
            link.fragment and target.suffix == ".md" and link.fragment not in anchors(target)
        ):
            broken.append(link.geturl())
    assert broken == []


@pytest.mark.parametrize(
    "file", [file for file in sorted(ROOT.glob("clustering/**/*.py")) if ">>> " in read(file)], ids=short
)
def test_docstring_examples(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = short(file).removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    outcome = doctest.testmod(importlib.import_module(name), optionflags=doctest.ELLIPSIS)
    assert outcome.failed == 0
    assert outcome.attempted > 0


def test_the_commands_in_their_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = [block[3] for block in _BLOCK.finditer(read(ROOT / "docs/command.md")) if block[2] == "sh"]
    lines = "".join(blocks).splitlines()
    assert lines
    assert [line for line in lines if main(shlex.split(line)[1:]) != 0] == []
