"""Reading and writing whole files, with failures in the user's terms."""

import codecs
import locale
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]


class TooLarge(InputError):
    pass


def read_bytes(path: Path, most: int = -1) -> bytes:
    with reading(), path.open("rb") as file:
        return file.read(most)


def read_whole(path: Path, most: int, advice: str) -> bytes:
    """All of a file that may have `most` bytes. `advice` says what to do with a larger one."""
    with reading():
        content = b"" if (too_large := path.stat().st_size > most) else read_bytes(path, most + 1)
    if too_large or len(content) > most:
        raise TooLarge(f"it is larger than {most >> 20} MB, the most for its kind. {advice}")
    return content


@contextmanager
def reading() -> Iterator[None]:
    """Puts the system's refusal to read a file in the user's terms."""
    try:
        yield
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and folder.") from None
    except IsADirectoryError:
        raise InputError("this is a folder. Choose a file in it.") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({_reason(error)}).") from None


def is_there(path: str) -> bool:
    """Whether a remembered path still leads to a file, whatever computer it was written on."""
    try:
        return Path(path).is_file()
    except (OSError, ValueError):
        return False


def write_bytes(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(4)}.part")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({_reason(error)}). Save it somewhere else."
        ) from None


def decode(content: bytes) -> str:
    """Text in whichever encoding it was saved, with every line ending as a newline."""
    text = (
        content.decode(encoding_of(content), errors="replace").lstrip("\ufeff").rstrip("\x00\x1a")
    )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(content: bytes) -> str:
    """From a file's content or its start. What is no text at all is refused."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:4096]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = codecs.getincrementaldecoder(encoding or "utf-8")().decode(content)
    except UnicodeDecodeError:
        text = "\x01" if encoding else start.decode("latin-1")
        encoding = _code_page(content)
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:4096].rstrip("\x00")):
        raise InputError("this is not a text file. Export it as CSV.")
    return encoding or "utf-8"


def _code_page(content: bytes) -> str:
    """This computer's own, or else a guess. Only names depend on it, never numbers."""
    if (own := codecs.lookup(locale.getencoding()).name) in _CODE_PAGES:
        return own
    if re.search(rb"[\x80-\xff]{3}", content):
        from charset_normalizer import from_bytes

        if guess := from_bytes(content[:100_000], cp_isolation=_CODE_PAGES[1:]).best():
            return guess.encoding
    if re.search(rb"\d\xa1|\[\xb5m", content) and b"\r" in content and b"\n" not in content:
        return "mac_roman"
    return "cp1252"


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
