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
_OTHER_SOURCES = ".ipynb .mem .coe .hex .asm .s .zig .jl .r .rb .pl .php .scala .hs .f90 .adb .sh"


def language_of(suffix: str) -> str | None:
    """For those that a reader goes by."""
    return next((name for name, ends in _SUFFIXES.items() if suffix in ends.split()), None)


def is_source(suffix: str) -> bool:
    """Does a compiler or an interpreter read such a file?"""
    return language_of(suffix) not in (None, "YAML") or suffix in _OTHER_SOURCES.split()
