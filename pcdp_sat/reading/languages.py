"""Which reader a text goes to: by the file's suffix, or else by its content."""

import re
from importlib import import_module

from pcdp_sat.reading.candidates import Candidate, candidates_in
from pcdp_sat.reading.documents import yaml_values
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.rows import (
    read_coefficients,
    read_hexadecimal,
    read_rows,
    read_whole_numbers,
    with_whole_records,
)
from pcdp_sat.reading.text import without_comments
from pcdp_sat.support.errors import InputError

_SUFFIXES = {
    "C": ".c .h .cc .cpp .cxx .c++ .hh .hpp .hxx .ino .pde .inc .inl",
    "Python": ".py .pyi .pyw",
    "Rust": ".rs",
    "Go": ".go",
    "YAML": ".yaml .yml",
    "notation": ".m .g .gap .mag .magma .tex",
    "hardware": ".v .sv .vh .vhd .vhdl",
}
_SIGNS = {
    "Go": r"^package \w+\s*$|\[[\w.]*\](\[\w*\])*\w+\{|^func [\w(]",
    "Rust": r"\b(const|static|let)( mut)? \w+ ?(: ?&?('static )?[\[V]|= ?(vec!|&)\[)"
    r"|^\s*(pub )?fn \w+|\blet \w+ = \[",
    "C": r"^\s*#\s*(include\s*[<\"]|define\s+\w|ifn?def\s+\w+\s*$|pragma\s)|\bstd::"
    r"|[\w>*\]]\s+\**\w+\s*(\[[^\]\n]*\]\s*)+[^\n=;]{0,80}=\s*\{"
    r"|\[\][ \t]+\w+\s*=[^\n{;]*\{|^\s*(static |const )+\w+ ",
    "Python": r"^(import \w|from [\w.]+ import |def \w+\(|class \w+.*:\s*$)",
    "YAML": r"\A(\s*#.*\n)*\s*(---|- +-?\d)|^[ -]*[\w.-]+:[ \t]*(\[|(#.*)?\n\s*(- |[\w-]+: ))",
}
_ASSIGNMENT = r"^\s*[\w.]+(\s*:[^=\n]+)?\s*=\s*[\w.]*[\[({]"
_NOT_PYTHON = (
    r":=|\.\.|;\s*$|^\s*%|\\[a-z{]|[\d\]][ \t]+-?[\d\[]|\[[^\]\n]*;|\[[\d\s,]*\d:\d|\d\s*\n\s*-?\d"
)
_BARE_NUMBERS = re.compile(r"(?:0[xX][\da-fA-F]+|[-+\d\s,.;{}])*+")
_PROGRAMS = ("C", "Python", "Rust", "Go")


def _language(text: str, bare: str, suffix: str) -> str:
    language = next((name for name, ends in _SUFFIXES.items() if suffix in ends.split()), None)
    if _BARE_NUMBERS.fullmatch(bare) and not re.search(_SIGNS["C"], text[:100_000], re.MULTILINE):
        return "YAML" if re.match(r"\s*- +\d", bare) else "notation"
    if language:
        return language
    for name, sign in _SIGNS.items():
        if re.search(sign, (text if name == "C" else bare)[:200_000], re.MULTILINE):
            return name
    code = re.sub(r"#.*", "", text)
    is_python = re.search(_ASSIGNMENT, code, re.M) and not re.search(_NOT_PYTHON, code, re.M)
    return "Python" if is_python else "notation"


def read_candidates(text: str, suffix: str, hints: Hints) -> tuple[list[Candidate], str]:
    """What the text may hold, and the language that it was read as. A parser loads on first use."""
    bare = without_comments(text)
    if not hints.layout and not hints.column and (plain := read_whole_numbers(bare)):
        return [plain], "notation"
    if suffix in (".mem", ".hex") and (image := read_hexadecimal(bare)):
        return [image], "notation"
    if vector := read_coefficients(bare):
        return [vector], "notation"
    language, found = _language(text, bare, suffix), []
    if language in _PROGRAMS:
        module = import_module(f"pcdp_sat.reading.source.{language.lower()}")
        found = getattr(module, language)(hints).read(text)
    elif language == "YAML":
        found = [c for v in yaml_values(text) for c in candidates_in(v, Candidate(), hints)]
    if found and not (language == "Python" and suffix != ".py" and all(c.obstacle for c in found)):
        return found, language
    if language in ("C", "Rust", "Go") or suffix in (".py", ".yaml", ".yml"):
        raise InputError(
            f"the file was read as {language}, and has no array or list of numbers. "
            "A table that is computed as the program runs has to be printed first"
        )
    from pcdp_sat.reading.notation import read_notation

    listed = read_notation(bare, hints)
    if language == "hardware" and not any(c.name and not c.obstacle for c in listed):
        raise InputError("Verilog and VHDL are not parsed: save the table as a list, or as .mem")
    if found and all(c.obstacle for c in listed):
        return found, language
    if not re.search(r"\d", bare) and (digit := re.search(r"\d\s*[, ]\s*\d", text)):
        line = text.count("\n", 0, digit.start()) + 1
        raise InputError(
            f"the only numbers are in comments, which start with #, % or //, as on line {line}: "
            "copy the table to a file of its own"
        )
    return listed or [read_rows(without_comments(with_whole_records(text)), hints)], "notation"
