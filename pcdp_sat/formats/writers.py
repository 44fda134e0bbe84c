"""Writing an answer. `pcdp verify` reads every one of these formats."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence

from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.constraints import Number
from pcdp_sat.errors import InputError
from pcdp_sat.formats.records import stamp

_WIDTH = 96


def commented(mark: str, lines: Iterable[str]) -> str:
    return "".join(f"{mark} {line}\n" for text in lines for line in text.splitlines())


def joined(values: Iterable[Number], separator: str = " ") -> str:
    return separator.join(str(v) if isinstance(v, int) else f"{v:f}" for v in values)


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def _c_type(hops: Sequence[Number]) -> str:
    if not all(isinstance(hop, int) for hop in hops):
        return "double"
    low, high = min(hops), max(hops)
    if low >= 0:
        return next(f"uint{bits}_t" for bits in (8, 16, 32, 64) if high < 1 << bits)
    return next(f"int{bits}_t" for bits in (8, 16, 32, 64) if max(-low - 1, high) < 1 << bits - 1)


def check_identifier(name: str) -> str:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError(f"the name {name!r} must be a letter, then letters, digits or underscores")
    return name


def _c(answer: Answer, name: str) -> str:
    hops, macro = answer.hops or (), name.upper()
    return (
        f"#ifndef {macro}_H\n#define {macro}_H\n\n#include <stdint.h>\n\n"
        f"#define {macro}_LENGTH {answer.n}\n\n"
        f"static const {_c_type(hops)} {name}[{macro}_LENGTH] = {{\n"
        f"{_wrapped(joined(hops, ', '), '    ')}\n}};\n\n#endif\n"
    )


def _blocks(answer: Answer, left: str, right: str, separator: str) -> str:
    blocks = answer.design.blocks if answer.design else ()
    return separator.join(f"{left}{joined(block, ', ')}{right}" for block in blocks)


def _list_of_blocks(answer: Answer) -> str:
    return "[\n" + _blocks(answer, "    [", "]", ",\n") + "\n]"


def _latex(answer: Answer, _: str) -> str:
    """Each block is a formula of its own, so that lines can break between them."""
    return "$\\{$" + _blocks(answer, r"$\{", r"\}$", ",\n") + "$\\}$\n"


def _csv(answer: Answer, _: str) -> str:
    rows = (f"{slot},{joined([hop])}\n" for slot, hop in enumerate(answer.hops or ()))
    return "slot,channel\n" + "".join(rows)


_FORMATS: dict[str, tuple[str, Callable[[Answer, str], str]]] = {
    "text": ("#", lambda answer, _: joined(answer.hops or ()) + "\n"),
    "csv": ("", _csv),
    "c": ("//", _c),
    "latex": ("%", _latex),
    "sage": ("#", lambda answer, name: f"{name} = {_list_of_blocks(answer)}\n"),
    "gap": ("#", lambda answer, name: f"{name} := {_list_of_blocks(answer)};\n"),
}
"""The comment mark of each format, and the writer of its body."""

DESIGN_FORMATS = ("text", "json", *list(_FORMATS)[1:])


def write_answer(answer: Answer, form: str, name: str | None, notes: Sequence[str] = ()) -> str:
    """The reasons go in comments, where the format has them."""
    mark, body = _FORMATS[form]
    lines = [*notes, repr(answer)]
    if not answer.design:
        return commented(mark or "#", lines)
    lines.append(stamp("pcdp", n=answer.n, m=answer.m, index=answer.index))
    name = name or ("hops" if form == "c" else "blocks")
    return (commented(mark, lines) if mark else "") + body(answer, name)
