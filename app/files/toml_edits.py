"""Changing TOML text line by line, so that its author's comments and layout stay."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...core.errors import InputError
from .toml_file import TomlFile, parse_toml

_VALUE = r"""(?:[ \t]*+(?:"(?:[^"\\\n]|\\.)*+"|[^#\s]))*+"""
_BODY = r"(?:(?![ \t]*\[).*\n?)*"


def with_value(file: TomlFile, table: str, key: str, value: object) -> TomlFile:
    """None removes the key."""
    entries = {**file.content.get(table, {}), key: value}
    entries = {name: each for name, each in entries.items() if each is not None}
    return _checked(_set(file.text, table, key, value), {**file.content, table: entries})


def with_values(file: TomlFile, tables: str, key: str, values: Sequence[object]) -> TomlFile:
    """One value for each of the [[tables]]."""
    text = file.text
    for index, value in enumerate(values):
        text = _set(text, f"[{tables}]", key, value, index)
    pairs = zip(file.content[tables], values, strict=True)
    return _checked(text, {**file.content, tables: [each | {key: value} for each, value in pairs]})


def with_tables(file: TomlFile, name: str, tables: Sequence[Mapping[str, object]]) -> TomlFile:
    """These in place of all that are headed [[name]]."""
    wanted = {key: value for key, value in file.content.items() if key != name}
    bare = re.sub(rf"^[ \t]*\[\[{name}\]\].*\n?{_BODY}", "", file.text, flags=re.M)
    text = "\n".join([bare.rstrip() + "\n", *(f"[[{name}]]\n{_dumped(each)}" for each in tables)])
    return _checked(text, wanted | {name: list(tables)} if tables else wanted)


def _checked(text: str, wanted: dict[str, Any]) -> TomlFile:
    """TOML can be laid out in ways that defeat an edit by line; it is then written anew."""
    try:
        if (edited := parse_toml(text)).content == wanted:
            return edited
    except InputError:
        pass
    return parse_toml(_dumped(wanted))


def _set(text: str, table: str, key: str, value: object, index: int = 0) -> str:
    """`text` with one line of a table changed, added or removed."""
    line = "" if value is None else _dumped({key: value}, one_line=True)
    blocks = list(re.finditer(rf"^[ \t]*\[{re.escape(table)}\].*\n?({_BODY})", text, re.M))
    if len(blocks) <= index:
        return f"{text.rstrip()}\n\n[{table}]\n{line}\n"
    block, old = blocks[index], rf"^[ \t]*{key}[ \t]*=" + (_VALUE if line else r".*\n?")
    body, found = re.subn(old, lambda _: line, block[1], count=1, flags=re.M)
    body = body if found or not line else f"{line}\n{body}"
    return text[: block.start(1)] + body + text[block.end(1) :]


def _dumped(content: Mapping[str, object], one_line: bool = False) -> str:
    import tomli_w

    text = tomli_w.dumps(dict(content))
    if one_line:
        return re.sub(r"\n *", " ", re.sub(r",?\n *(?=\])|(?<=\[)\n *", "", text)).strip()
    return text
