"""The manual holds together: its links lead somewhere, and its pictures are the script's."""

import re

import pytest

from tests.test_docs import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "instance" / "README.md", *sorted(DOCS.rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    broken = [
        (file, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    listed = {file.resolve() for file, _ in links(index)}
    assert {page.resolve() for page in DOCS.rglob("*.md") if page != index} - listed == set()


def test_the_pictures_that_are_shown_are_those_that_the_script_takes():
    script = "".join(file.read_text("utf-8") for file in (ROOT / "tests/screenshots").glob("*.py"))
    taken = sorted(f"{name}.png" for name in re.findall(r'\btake\(\s*"(.*?)"', script))
    shown = {name for page in PAGES for name in re.findall(r"!\[.+\]\(.*/(.*)\)", prose(page))}
    assert sorted(shown) == taken
    assert sorted(file.name for file in (DOCS / "images").iterdir()) == taken


def test_the_files_that_the_architecture_names_exist():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    named = set(re.findall(r"`([\w/.-]+\.(?:py|tsx?))`", page))
    folders = [
        ROOT / "cpq",
        ROOT / "tests",
        *(ROOT / "frontend" / name for name in ("builder", "shared", "widget")),
    ]
    files = [path.as_posix() for folder in folders for path in folder.rglob("*.*")]
    assert len(named) > 30
    assert [name for name in named if not any(f.endswith(f"/{name}") for f in files)] == []
