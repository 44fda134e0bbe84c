"""The language that a file's suffix stands for."""

_SUFFIXES = {
    "C": ".c .h .cc .cpp .cxx .c++ .hh .hpp .hxx .ino .pde .inc .inl .mm",
    "Python": ".py .pyi .pyw",
    "Sage": ".sage",
    "Rust": ".rs",
    "Go": ".go",
    "Java": ".java",
    "C#": ".cs",
    "JavaScript": ".js .mjs .cjs .jsx .ts .tsx",
    "Kotlin": ".kt .kts",
    "Swift": ".swift",
    "Dart": ".dart",
    "Lua": ".lua",
    "YAML": ".yaml .yml",
    "notation": ".m .g .gap .mag .magma .tex",
    "hardware": ".v .sv .vh .vhd .vhdl",
}
_WITHOUT_READER = {
    "Fortran": ".f90 .f95 .f03 .f08 .f77 .for",
    "Ada": ".adb",
    "assembly language": ".asm .s",
    "Haskell": ".hs",
    "Julia": ".jl",
    "Perl": ".pl",
    "PHP": ".php",
    "R": ".r",
    "Ruby": ".rb",
    "Scala": ".scala",
    "shell script": ".sh",
    "Zig": ".zig",
}
_OTHER_SOURCES = (".ipynb", ".mem", ".coe", ".hex")


def language_of(suffix: str) -> str | None:
    """Name the language of a suffix, if there is a reader for it."""
    return _look_up(suffix, _SUFFIXES)


def unread_language_of(suffix: str) -> str | None:
    """Name the language of a suffix, if there is no reader for it."""
    return _look_up(suffix, _WITHOUT_READER)


def _look_up(suffix: str, languages: dict[str, str]) -> str | None:
    return next((name for name, ends in languages.items() if suffix in ends.split()), None)


def is_source(suffix: str) -> bool:
    """Does a compiler or an interpreter read such a file?"""
    language = language_of(suffix) or unread_language_of(suffix)
    return language not in (None, "YAML") or suffix in _OTHER_SOURCES
