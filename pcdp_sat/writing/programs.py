"""A table as an array in C, Python or Rust."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from pcdp_sat.designs.channels import Number
from pcdp_sat.writing.text import joined, wrapped


@dataclass(frozen=True)
class Array:
    rows: Sequence[Sequence[Number]]
    """One sequence, those of a set, or else a tuple for each hop, one sequence after another."""
    n: int
    count: int | None
    """None for one sequence."""
    has_tuples: bool = False

    @property
    def is_nested(self) -> bool:
        return self.has_tuples or self.count is not None

    def integer_type(self) -> tuple[bool, int] | None:
        """Is the narrowest that holds it signed, and how many bits has it? None for fractions."""
        if not all(isinstance(value, int) for row in self.rows for value in row):
            return None
        low, high = min(map(min, self.rows)), max(map(max, self.rows))
        largest = 2 * max(-low - 1, high) if low < 0 else high
        return low < 0, next(bits for bits in (8, 16, 32, 64) if largest < 1 << bits)

    def values(self, brackets: str, lines: Sequence[str] = ()) -> str:
        lines = lines or [joined(row, ", ") for row in self.rows]
        if self.is_nested:
            lines = [brackets[0] + line + brackets[1] for line in lines]
        return ",\n".join(wrapped(line, "    ") for line in lines)


def _c(array: Array, name: str | None) -> str:
    """The guard depends on the table, so that a second header is never skipped in silence."""
    name = name or "hops"
    macro, values = name.upper(), array.values("{}")
    sizes = {f"{macro}_COUNT": array.count} if array.count else {}
    sizes[f"{macro}_LENGTH"] = array.n
    dimensions = [" * ".join(sizes), str(len(array.rows[0]))] if array.has_tuples else list(sizes)
    kind = "double"
    if integers := array.integer_type():
        kind = f"{'int' if integers[0] else 'uint'}{integers[1]}_t"
    guard = f"PCDP_{macro}_{zlib.crc32((name + values).encode()):08X}_H"
    definitions = "".join(f"#define {size} {value}\n" for size, value in sizes.items())
    return (
        f"#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n\n{definitions}\n"
        f"static const {kind} {name}[{']['.join(dimensions)}] = {{\n{values}\n}};\n\n#endif\n"
    )


def _python(array: Array, name: str | None) -> str:
    return f"{name or 'HOPS'} = [\n{array.values('[]')},\n]\n"


def _rust(array: Array, name: str | None) -> str:
    lines = []
    if integers := array.integer_type():
        kind = f"{'i' if integers[0] else 'u'}{integers[1]}"
    else:  # a whole number is no literal of f64
        kind = "f64"
        lines = [
            ", ".join(f"{x}.0" if isinstance(x, int) else f"{x:f}" for x in row)
            for row in array.rows
        ]
    kind = f"[{kind}; {len(array.rows[0])}]"
    if array.is_nested:
        kind = f"[{kind}; {len(array.rows)}]"
    return f"pub static {name or 'HOPS'}: {kind} = [\n{array.values('[]', lines)},\n];\n"


PROGRAM_WRITERS = {"c": _c, "python": _python, "rust": _rust}
