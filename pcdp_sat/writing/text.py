"""What the text formats share: comments, numbers, and names that are safe in each language."""

import keyword
import re
import textwrap
from collections.abc import Iterable, Sequence

from pcdp_sat.designs.channels import Number
from pcdp_sat.shipped.files import instance_path
from pcdp_sat.support.errors import InputError

COMMENT_MARKS = {"c": "//", "rust": "//", "latex": "%"} | dict.fromkeys(
    ("text", "python", "sage", "gap"), "#"
)
_WIDTH = 96
_LINES_LISTED = 5
_C_AND_CPP = """
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept
    const const_cast consteval constexpr constinit continue co_await co_return co_yield decltype
    default delete do double dynamic_cast else enum explicit export extern false float for friend
    goto if inline int linux long main mutable namespace new noexcept not not_eq NULL nullptr
    operator or or_eq private protected public register reinterpret_cast requires restrict return
    short signed sizeof static static_assert static_cast std struct switch template this
    thread_local throw true try typedef typeid typename typeof typeof_unqual union unix unsigned
    using virtual void volatile while xor xor_eq
"""
_STDINT = (
    r"(u?int|w?char|size|ptrdiff)\w*_t"
    r"|(U?INT|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)\w*_(MIN|MAX|WIDTH|C)"
)
_RUST = """
    abstract as async await become box break const continue crate do dyn else enum extern false
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self
    Self static struct super trait true try type typeof unsafe unsized use virtual where while yield
"""
_RESERVED = {
    "python": ("Python", "|".join(keyword.kwlist)),
    "rust": ("Rust", "|".join(_RUST.split())),
    "c": ("C or C++", "|".join([*_C_AND_CPP.split(), _STDINT])),
    "sage": ("Sage", "|".join([*keyword.kwlist, "Integer", "RealNumber", "matrix"])),
}


def check_identifier(name: str, form: str) -> None:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError(f"the name {name!r} must be a letter, then letters, digits or underscores")
    if form == "gap" and name in instance_path("gap-names.txt").read_text("ascii").splitlines():
        raise InputError(f"the name {name!r} is reserved in GAP")
    if form in _RESERVED:
        language, reserved = _RESERVED[form]
        if re.fullmatch(reserved, name):
            raise InputError(f"the name {name!r} is reserved in {language}")


def commented(mark: str, texts: Iterable[str]) -> str:
    """In C, a backslash at the end of a comment would take in the next line."""
    comments = []
    for text in texts:
        for line in text.splitlines():
            safe = line.rstrip("\\ \t").replace("??/", "?? /")  # that trigraph is a backslash
            safe = re.sub("coding(?=[:=])", "coding ", safe)  # Python would decode the file by it
            comments.append(f"{mark} {safe}\n")
    return "".join(comments)


def joined(values: Iterable[Number], separator: str = " ") -> str:
    return separator.join(str(v) if isinstance(v, int) else f"{v:f}" for v in values)


def on_lines(numbers: Iterable[int]) -> str:
    distinct = sorted(set(numbers))
    more = " and more" if len(distinct) > _LINES_LISTED else ""
    return f"{'lines' if distinct[1:] else 'line'} {joined(distinct[:_LINES_LISTED], ', ')}{more}"


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )


def assignment(form: str, name: str, rows: Iterable[Sequence[Number]], around: str = "{}") -> str:
    """A list of lists, for Sage or GAP."""
    lines = ",\n".join(f"    [{joined(row, ', ')}]" for row in rows)
    value = around.format(f"[\n{lines}\n]")
    return f"{name} := {value};\n" if form == "gap" else f"{name} = {value}\n"
