import re

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_example_runs():
    [example] = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.S
    )
    exec(example, names := {})
    assert abs(names["weight"]) > 0


def test_every_link_leads_to_a_file():
    links = [
        page.parent / link
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)\)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_every_warning_code_is_in_the_manual():
    source = "".join(
        path.read_text("utf-8")
        for folder in ("app", "core", "hardware")
        for path in (ROOT / folder).rglob("*.py")
    )
    codes = set(re.findall(r'Notice\(\s*"([a-z-]+)"', source))
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert len(codes) > 10
    assert [code for code in codes if f"`{code}`" not in manual] == []
