"""The manual's links lead somewhere, and its commands print what it shows."""

import re
import shlex
from pathlib import Path

import pytest

import xlbond
from xlbond import excel
from xlbond.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"```.*?```", "", text(page), flags=re.S)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def leads_somewhere(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_relative_link_and_anchor_resolves(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))
    assert [link for link in links if not leads_somewhere(link, page)] == []


def test_the_readme_links_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text("README.md")] == []


def test_the_reference_names_every_function():
    named = set(re.findall(r"\w+", text("docs/functions.md") + text("docs/securities.md")))
    cells = {name for name in excel.__all__ if name.isupper() and f"XB_{name}" not in named}
    assert (set(xlbond.__all__) - {"Basis"} | cells) - named == set()


@pytest.mark.parametrize("page", ["README.md", "docs/how-to.md"])
def test_each_command_prints_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    blocks = "".join(re.findall(r"```console\n(.*?)```", text(page), re.S))
    examples = re.findall(r"^\$ xlbond (.*)\n((?:(?!\$ ).*\n)*)", blocks, re.M)
    assert examples
    for command, shown in examples:
        assert main(shlex.split(command)) == 0, command
        pattern = ".*".join(map(re.escape, (shown or "...\n").split("...\n")))
        assert re.fullmatch(pattern, capsys.readouterr().out, re.S), command
