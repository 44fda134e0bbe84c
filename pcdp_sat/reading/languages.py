"""Which reader a text goes to: by the file's suffix, or else by its content."""

import re
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.documents import yaml_values
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.rows import (
    read_coefficients,
    read_hexadecimal,
    read_text_rows,
    read_whole_numbers,
)
from pcdp_sat.reading.text import without_comments, without_matlab_comments
from pcdp_sat.reading.values import CUT_SHORT, PRINT_IT, TOO_LARGE, UNPARSED, Remedy
from pcdp_sat.support.errors import InputError
from pcdp_sat.support.languages import language_of, unread_language_of

_SIGNS = {
    "C#": r"^using System\b|\bstatic readonly \w+[\[<]",
    "Java": r"^(package [\w.]+|import java[\w.*]+);|\b\w+(\[\])+[ \t]+\w+\s*=[^\n{;]*\s*\{",
    "Go": r"^package \w+\s*$|\[[\w.]*\](\[\w*\])*\w+\{|^func [\w(]",
    "Rust": r"\b(const|static|let)( mut)? \w+ ?(: ?&?('static )?[\[V]|= ?(vec!|&)\[)"
    r"|^[ \t]*(pub )?fn \w+",
    "JavaScript": r"\b(const|let|var) \w+(: ?[\w\[\]]+)? ?= ?(\[|new \w+Array)",
    "Lua": r"^[ \t]*local \w+ ?= ?\{",
    "C": r"^[ \t]*#\s*((include|import)\s*[<\"]|define\s+\w|ifn?def\s+\w+\s*$|pragma\s)|\bstd::"
    r"|[\w>*\]]\s++\**\w++\s*(\[[^\]\n]*+\]\s*)++[^\n=;]{0,80}=\s*\{"
    r"|^[ \t]*(static |const )+\w+ |^@(interface|implementation) ",
    "Python": r"^(import \w|from [\w.]+ import |def \w+\(|class \w+.*:\s*$)",
    "YAML": r"\A(\s*#.*\n)*+\s*(---|- +-?\d)|^[ -]*[\w.-]+:[ \t]*(\[|(#.*)?\n\s*(- |[\w-]+: ))",
}
_OBJECTIVE_C = re.compile(r"^@(interface|implementation) |^#import [<\"]|@\[\s*@", re.MULTILINE)
_ASSIGNMENT = r"^[ \t]*[\w.]+(\s*:[^=\n]+)?\s*=\s*[\w.]*[\[({]"
_NOT_PYTHON = (
    r":=|\.\.|;\s*$|^[ \t]*%|\\[a-z{]|[\d\]][ \t]+-?[\d\[]|\[[^\[\]\n]*;|\[[\d\s,]*\d:\d"
    r"|\d\s*\n\s*-?\d"
)
_BARE_NUMBERS = re.compile(r"(?:0[xX][\da-fA-F]+|[-+\d\s,.;{}])*+")
_COMMENT_MARKS = {".tex": "%", ".g": "#", ".gap": "#", ".sage": "#", ".mag": "/", ".magma": "/"}
_READERS = {"C": "c.tables", "Rust": "rust", "Go": "go"}
NOT_PROGRAMS = ("notation", "hardware", "YAML")


def _language(text: str, bare: str, suffix: str) -> str:
    language = language_of(suffix)
    if _BARE_NUMBERS.fullmatch(bare) and not re.search(_SIGNS["C"], text[:100_000], re.MULTILINE):
        return "YAML" if re.match(r"\s*- +\d", bare) else "notation"
    may_be_objective_c = suffix == ".m" or language in (None, "C")
    if may_be_objective_c and _OBJECTIVE_C.search(text[:200_000]):
        return "Objective-C" if re.search(r"@\[\s*@", bare) else "C"
    if language:
        return language
    for name, sign in _SIGNS.items():
        searched = text if name == "C" else bare  # a directive of C looks like a comment
        if re.search(sign, searched[:200_000], re.MULTILINE):
            return name
    code = re.sub(r"#.*", "", text)
    is_python = re.search(_ASSIGNMENT, code, re.M) and not re.search(_NOT_PYTHON, code, re.M)
    return "Python" if is_python else "notation"


def _read_program(text: str, language: str, is_certain: bool, hints: Hints) -> list[Candidate]:
    """Each reader is imported here, so that a file loads only that of its own language."""
    if language in ("Python", "Sage"):
        from pcdp_sat.reading.source.python import tables

        return tables.read(text, hints, language if is_certain else "")
    if language in _READERS:
        reader = import_module(f"pcdp_sat.reading.source.{_READERS[language]}")
        return list(reader.read(text, hints))
    from pcdp_sat.reading.source.literals.dialects import DIALECTS
    from pcdp_sat.reading.source.literals.tables import read

    return read(text, hints, DIALECTS[language])


def _with_remedy(table: Candidate) -> Candidate:
    """Whatever no option can settle, the program itself can, unless it is broken or too large."""
    if not table.obstacle or table.remedy or table.obstacle in (UNPARSED, CUT_SHORT, TOO_LARGE):
        return table
    return replace(table, remedy=Remedy.PRINTING)


def read_candidates(text: str, hints: Hints) -> tuple[list[Candidate], str]:
    """List the tables that a text may hold, and name the language that it was read as."""
    if not (unread := unread_language_of(hints.suffix)):
        return _read_candidates(text, hints)
    with suppress(InputError):  # a plain list looks the same in most languages
        found, language = _read_candidates(text, hints)
        if not all(candidate.obstacle for candidate in found):
            return found, language
    raise InputError(f"{unread} is not read, and the file has no plain list. {PRINT_IT}")


def _read_candidates(text: str, hints: Hints) -> tuple[list[Candidate], str]:
    suffix = hints.suffix
    if suffix in (".m", ".txt", ""):
        text = without_matlab_comments(text)
    bare = without_comments(text, _COMMENT_MARKS.get(suffix, ""))
    if not hints.layout and not hints.column and (plain := read_whole_numbers(bare)):
        return [plain], "notation"
    if suffix in (".mem", ".hex") and (image := read_hexadecimal(bare)):
        return [image], "notation"
    language = _language(text, bare, suffix)
    is_certain = language_of(suffix) == language
    if not is_certain and (vector := read_coefficients(bare)):
        return [vector], "notation"
    found: list[Candidate] = []
    if language == "YAML":
        for document in yaml_values(text):
            found += candidates_in(document, Candidate(), hints)
    elif language not in NOT_PROGRAMS:
        found = list(map(_with_remedy, _read_program(text, language, is_certain, hints)))
    # What only looks like Python or YAML, or is Sage, may be a mathematician's notation.
    is_guess = language in ("Python", "YAML") and not is_certain
    may_be_notation = is_guess or language in ("Sage", "notation", "hardware")
    if found and not (may_be_notation and all(c.obstacle == UNPARSED for c in found)):
        return found, language
    if not may_be_notation:
        raise InputError(
            f"the file was read as {language}, and has no array or list of numbers. "
            f"Its table may be computed. {PRINT_IT}"
        )
    # A whole reader, which a plain list and a program can do without.
    from pcdp_sat.reading.notation import read_notation

    listed = read_notation(bare, hints)
    if language == "hardware" and not any(c.name and not c.obstacle for c in listed):
        raise InputError("Verilog and VHDL are not parsed: save the table as a list, or as .mem")
    if found and all(c.obstacle for c in listed):
        return found, language
    return listed or [read_text_rows(text, bare, hints)], "notation"
