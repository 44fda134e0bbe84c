"""From bytes to clean text, and from words to numbers."""

import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from pcdp_sat.designs.channels import Number, as_number
from pcdp_sat.support.errors import InputError
from pcdp_sat.support.unicode import exact_text

_MAX_BYTES = 1 << 30
_ARCHIVES = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd")
LOOK_ALIKES = {
    0x85: "\n",
    0x2028: "\n",
    0x2212: "-",
    0x2013: "-",
    0x201C: '"',
    0x201D: '"',
} | dict.fromkeys((0x1A, 0x200B, 0x200E, 0x200F, 0xFEFF))
_DECIMAL = r"[-+]?(?:\d++(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_NUMBER = re.compile(
    # 1f is a hexadecimal word, and only 1.0f a number of C.
    rf"([-+]?0x[\da-f]+|[-+]?0b[01]+)[ul]*|(?![-+]?\w+f$)({_DECIMAL})[ulf]*",
    re.IGNORECASE | re.ASCII,
)
_NUMBER_START = re.compile(
    r"[-+±∓]?\.?\d|([-+±]?∞|[±∓]|\.\.\.|-?inf(inity)?|nan|#?n/?a|null|none|#.*[!?])$", re.IGNORECASE
)
DECORATION = re.compile(r"\x1b\[[\d;]*m|```\w*")  # from a terminal or from Markdown
# Every alternative starts with a literal, which keeps the scan of a long file quick.
ANY_COMMENT = re.compile(
    r"/\*.*?\*/|//[^\n]*|%(?<![\\\d]%)[^\n]*"
    # A spreadsheet's #N/A or #REF! is a bad value, and no comment.
    r"|#(?<![^\s,;\]}]#)(?!N/A|[A-Z/\d]+[!?])[^\n]*",
    re.DOTALL,
)


class QuotingError(InputError):
    """It keeps the pieces of the file that it quotes, for a reader that knows their places."""

    def __init__(self, message: str, *quoted: str) -> None:
        super().__init__(message)
        self.quoted = quoted


def read_text(path: str | Path) -> str:
    return decode(read_bytes(path))


def read_bytes(path: str | Path) -> bytes:
    """A file, or standard input for "-"."""
    if path == "-" and sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    try:
        with sys.stdin.buffer if path == "-" else open(path, "rb") as file:
            data, size = bytearray(), _size_of(file)
            while max(size, len(data)) <= _MAX_BYTES and (piece := file.read(1 << 24)):
                data += piece
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if max(size, len(data)) > _MAX_BYTES:
        name = "standard input" if path == "-" else path
        raise InputError(f"{name} is larger than the limit of 1 GiB")
    return bytes(data)


def _size_of(file: BinaryIO) -> int:
    """Return the size of a file before it is read. That of a pipe is not known, and is 0."""
    with suppress(OSError):
        return os.fstat(file.fileno()).st_size
    return 0


def plain_form(letter: str) -> str:
    """Give a wide or styled character its usual form. In 2² or ½, the form is the meaning."""
    is_meant = unicodedata.decomposition(letter).startswith(("<super>", "<sub>", "<fraction>"))
    return letter if is_meant else unicodedata.normalize("NFKC", letter)


def decode(data: bytes) -> str:
    text, encoding = exact_text(data)
    if encoding == "cp1252":
        text = re.sub("[\udc80-\udcff]", "\ufffd", text)
    if "\0" in text:
        is_archive = data.startswith(_ARCHIVES) or data[257:262] == b"ustar"
        advice = "unpack the archive" if is_archive else "save the table as text or as CSV"
        raise InputError(f"the file is not text, a spreadsheet or a .npy array: {advice}")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
        text = text.translate({ord(letter): plain_form(letter) for letter in set(text)})
    text = text.translate(LOOK_ALIKES).replace("\r\n", "\n").replace("\r", "\n")
    return DECORATION.sub("", text)


def without_comments(text: str, mark: str = "") -> str:
    """Blank out the comments of any language. Lines keep their numbers.

    If the language's own `mark` is known, another starts a comment only at the start of a line.
    """
    text = with_unclosed_comments_ignored(text)
    pieces: list[str] = []
    end = at = 0
    while comment := ANY_COMMENT.search(text, at):
        start = comment.start()
        if comment[0].startswith(mark) or _starts_line(text, start):
            pieces += text[end:start], " " + "\n" * comment[0].count("\n")
            at = end = comment.end()
        else:
            at = start + 1
    return "".join([*pieces, text[end:]])


def _starts_line(text: str, at: int) -> bool:
    return not text[text.rfind("\n", 0, at) + 1 : at].strip()


def without_matlab_comments(text: str) -> str:
    """The blocks from a line with only %{ to one with only %}. They nest."""
    if "%{" not in text:
        return text
    lines = text.split("\n")
    depth = 0
    for i, line in enumerate(lines):
        if line.strip() == "%{":
            depth += 1
        if depth:
            lines[i] = ""
            if line.strip() == "%}":
                depth -= 1
    return "\n".join(lines)


def with_unclosed_comments_ignored(text: str, instead: str = "/ *") -> str:
    """A /* that is never closed opens no comment. Searching on from each would take very long."""
    closed, mark, rest = text.rpartition("*/")
    return closed + mark + rest.replace("/*", instead)


def one_line(text: str) -> str:
    """A name from a file may hold anything. In a comment, a line break would end the quotation."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def looks_numeric(word: str) -> bool:
    """Is it meant as a value? A bad one such as NaN must not pass for a heading."""
    return bool(_NUMBER_START.match(word))


def spells_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def parse_number(word: str, where: str = "") -> Number:
    """A decimal, hexadecimal or binary number, with or without the suffixes of C."""
    if word.isascii() and word.isdigit() and len(word) < 18:
        return int(word)
    if len(word) > 400 or not (match := _NUMBER.fullmatch(word)):
        raise QuotingError(f"{where}{word[:40]!r} is not a number", word[:40])
    return as_number(f"{where}a number", int(match[1], 0) if match[1] else match[2])


def parse_numbers(words: Sequence[str], where: str = "") -> list[Number]:
    values = {word: parse_number(word, where) for word in dict.fromkeys(words)}
    return [values[word] for word in words]


def split_list(text: str, where: str = "") -> list[str]:
    """The words between spaces, commas and semicolons. A gap between two commas is an error."""
    if re.search(r"[,;]\s*[,;]", text.strip(" \t\n,;")):
        raise InputError(f"{where}a value is missing between two separators")
    return re.sub("[,;\"']", " ", text).split()
