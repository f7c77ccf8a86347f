import re

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_examples_run_and_hold():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.S)
    assert len(examples) == 3
    for example in examples:
        assert "\nassert " in example
        exec(example, {})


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
