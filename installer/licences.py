"""The licences of all that a bundle holds, gathered from what was installed to build it."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from importlib.metadata import Distribution, distribution, requires
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|authors)(?!.*\.pyc?$)|.*\.spdx$", re.I)
_NEEDED_BY_QT = {
    "LGPL-3.0": r"GNU LESSER GENERAL PUBLIC LICENSE\s+Version 3",
    "GPL-3.0": r"GNU GENERAL PUBLIC LICENSE\s+Version 3",
}
"""Qt's wheels name these licences and do not hold their text. Other wheels do."""
_PREFACE = """\
heavyspot is bundled with the software below. Each folder here holds the licence files that came
with one of them.

Qt, PySide6 and Shiboken are used under the GNU Lesser General Public License, version 3. Their
libraries are separate, unmodified files in _internal, which you may replace. Their source, with the
notices of what Qt itself includes, is at https://download.qt.io/official_releases/. The source of
each other Python package is at https://pypi.org/ under its name and version.
"""


def applying(requirements: Iterable[str], environment: Mapping[str, str] = {}) -> list[Requirement]:
    """Those that hold with no extra, on this computer or on one that differs as stated."""
    parsed = map(Requirement, requirements)
    return [r for r in parsed if not r.marker or r.marker.evaluate({**environment, "extra": ""})]


def requirements_of(name: str) -> list[str]:
    """Every distribution that an installed one needs, directly or not."""
    found = [canonicalize_name(name)]
    for each in found:
        needs = (canonicalize_name(need.name) for need in applying(requires(each) or ()))
        found += [need for need in dict.fromkeys(needs) if need not in found]
    return sorted(found[1:])


def gather(folder: Path, libraries: Iterable[str], binaries: Iterable[Path] = ()) -> None:
    """`binaries` are those of the bundle, some of which are the system's own libraries."""
    folder.mkdir(parents=True)
    lines = [_python(folder), *(_library(folder, distribution(name)) for name in libraries)]
    lines += _system_libraries(folder, binaries)
    texts = {p: p.read_text("utf-8", "replace") for p in sorted(folder.rglob("*")) if p.is_file()}
    places = []
    for name, title in _NEEDED_BY_QT.items():
        if not (holders := [path for path, text in texts.items() if re.search(title, text)]):
            sys.exit(f"No installed package holds the text of {name}, which Qt needs.")
        shortest = min(holders, key=lambda path: len(texts[path]))
        places.append(f"The text of {name} is in {shortest.relative_to(folder).as_posix()}.")
    (folder / "README.txt").write_text("\n".join([_PREFACE, *places, "", *lines, ""]), "utf-8")


def _python(folder: Path) -> str:
    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = [file for home in homes if (file := home / "LICENSE.txt").is_file()]
    if not found:
        sys.exit("This Python has no LICENSE.txt. Build with one that has.")
    _copy(found[0], folder / "python" / "LICENSE.txt")
    return f"Python {sys.version.split()[0]}: PSF-2.0"


def _library(folder: Path, library: Distribution) -> str:
    own = folder / canonicalize_name(library.name)
    for file in library.files or ():
        if _LICENCE_FILE.match(file.name) or (".dist-info/licenses/" in file.as_posix()):
            parts = [part for part in file.parts if not part.endswith((".dist-info", ".."))]
            _copy(Path(str(file.locate())), own / "-".join(parts[-3:]).removeprefix("licenses-"))
    # Some say only in their description what their fonts or data come under.
    section = re.search(
        r"^#+ Licen[cs]es?\n.*?(?=^#|\Z)", library.read_text("METADATA") or "", re.M | re.S
    )
    if section:
        own.mkdir(exist_ok=True)
        (own / "from-its-description.md").write_text(section[0], "utf-8")
    about = library.metadata.json
    classes = [c.split(" :: ")[-1] for c in about.get("classifier", ()) if c.startswith("License")]
    stated = str(about.get("license", "")).strip().partition("\n")[0]
    name = about.get("license_expression") or ", ".join(classes) or stated
    if not (name or own.exists()):
        sys.exit(f"{library.name} states no licence, so it cannot be passed on.")
    return f"{library.name} {library.version}: {name or 'see its folder'}"


def _system_libraries(folder: Path, binaries: Iterable[Path]) -> list[str]:
    """Where the system is one of Debian's kind, which records whose each file is."""
    homes = (sys.prefix, sys.base_prefix)
    foreign = {
        path.resolve()
        for path in binaries
        if path.is_absolute()
        and not any(path.is_relative_to(home) for home in homes if home != "/usr")
    }
    owners: dict[str, str] = {}
    if foreign and shutil.which("dpkg-query"):
        asked = ["dpkg-query", "--search", *(f"*/{path.name}" for path in foreign)]
        for line in subprocess.run(asked, capture_output=True, text=True).stdout.splitlines():
            package, _, file = line.partition(": ")
            if Path(file).resolve() in foreign:
                owners[Path(file).name] = package.partition(":")[0]
    for package in set(owners.values()):
        if (notice := Path("/usr/share/doc", package, "copyright")).is_file():
            _copy(notice, folder / "system" / f"{package}.txt")
    for text in Path("/usr/share/common-licenses").glob("*") if owners else ():
        _copy(text, folder / "system" / "common-licenses" / text.name)
    lines = []
    for name in sorted(path.name for path in foreign):
        notice = f"system/{owners.get(name)}.txt"
        if not (known := (folder / notice).exists()):
            print(f"No licence was found for {name}. Add it before passing the bundle on.")
        lines.append(
            f"{name}: {f'see {notice}' if known else 'from the system; licence not found'}"
        )
    return lines


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
