"""Random constant expressions are read as their own compiler gives them, or are refused.

PCDP_CASES sets the number of files for each language.
"""

import os
import random
import shutil
import subprocess
import warnings
from decimal import Decimal

import numpy as np
import pytest

from pcdp_sat import InputError
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.loading import read_tables

CASES = int(os.environ.get("PCDP_CASES", "400"))
EDGES = [0, 1, 2, 3, 7, 8, 16, 37, 127, 128, 200, 255, 256, 32767, 65535, 2**31 - 1, 2**32 - 1]
REALS = ["0.1", "0.3", "0.5", "2.0", "4.35", "902.3", "1e3", "0.7"]


def read_or_refused(text, suffix, name):
    try:
        (table,) = read_tables(text.encode(), Hints(suffix=suffix, name=name, layout="sequence"))
    except InputError:
        return None
    return list(table)


def as_labels(words):
    """Labels have nine decimals. A fraction is the shortest decimal that stands for its float."""
    labels = []
    for word in words:
        kind, digits = (np.float32, word[1:]) if word[0] == "f" else (float, word)
        number = int(digits) if digits.lstrip("-").isdigit() and kind is float else kind(digits)
        labels.append(int(number) if number == int(number) else round(Decimal(str(number)), 9))
    return labels


def whole(rng):
    return rng.choice([rng.randrange(12), rng.randrange(12), rng.randrange(300), rng.choice(EDGES)])


def readable_cases(make_case, suffix):
    rng, cases = random.Random(suffix), []
    for i in range(CASES):
        text = make_case(rng, i)
        if values := read_or_refused(text, suffix, f"t{i}"):
            cases.append((i, text, values))
    print(f"{len(cases)} of {CASES} were read, and the rest refused")
    assert len(cases) > CASES // 3
    return cases


def compare(cases, tmp_path, file, program, build):
    if not shutil.which(build[0]):
        pytest.skip(f"needs {build[0]}")
    for start in range(0, len(cases), 1000):
        batch = cases[start : start + 1000]
        (tmp_path / file).write_text(program(batch))
        built = subprocess.run(
            [*build, "-o", "run", file], cwd=tmp_path, capture_output=True, text=True
        )
        assert built.returncode == 0, built.stderr[:1000]
        lines = subprocess.check_output([tmp_path / "run"], text=True).splitlines()
        for (_, text, values), line in zip(batch, lines, strict=True):
            assert values == as_labels(line.split()), text


C_TYPES = [
    *("uint8_t", "int8_t", "uint16_t", "int16_t", "uint32_t", "int32_t", "uint64_t", "int64_t"),
    *("char", "signed char", "unsigned char", "short int", "unsigned short", "int", "unsigned"),
    *("long", "unsigned long", "long long", "unsigned long long", "size_t", "bool"),
    *("float", "double", "int", "int"),
]
C_OPERATORS = [*"+-*+-*/%&|^<>", "<<", ">>", "==", "!=", "<=", "&&", "||"]


def c_expression(rng, names, calls, types, depth):
    def inner():
        return c_expression(rng, names, calls, types, depth - 1)

    if depth <= 0 or rng.random() < 0.15:
        number = whole(rng)
        suffix = rng.choice([*[""] * 9, "u", "U", "L", "UL", "ll", "ULL"])
        return rng.choice(
            [
                *[f"{number}{suffix}"] * 5,
                f"{number:#x}{suffix} ",
                f"0{number:o}",
                rng.choice([rng.choice(REALS) + rng.choice(["", "f"]), "1"]),
                rng.choice(["'a'", r"'\n'", r"'\0'", r"'\x7f'", r"'\17'", r"'\310'", "true"]),
                *rng.choices(names or ["1"], k=5),
            ]
        )
    forms = [
        *[lambda: f"{inner()} {rng.choice(C_OPERATORS)} {inner()}"] * 5,
        lambda: f"({inner()}) {rng.choice(C_OPERATORS)} ({inner()})",
        lambda: f"({inner()})",
        lambda: f"{rng.choice('--+~!')} {inner()}",
        lambda: f"({rng.choice(types)}) {inner()}",
        lambda: f"({rng.choice(types)})({inner()})",
        lambda: f"({inner()} ? {inner()} : {inner()})",
        *[
            lambda call=call, n=n: f"{call}({', '.join(inner() for _ in range(n))})"
            for call, n in calls
        ],
    ]
    return rng.choice(forms)()


def c_case(rng, i):
    lines, names, calls = [], [], []
    types = list(C_TYPES)

    def expression(*parameters, depth=1):
        return c_expression(rng, [*names, *parameters * 4], calls, types, depth)

    def readable(line):
        """The compiler also sees the declarations that the table does not use."""
        return read_or_refused("\n".join([*lines, line, f"double t[] = {{{name}, 1}};"]), ".c", "t")

    for k in range(rng.randrange(6)):
        name, kind = f"N{i}_{k}", rng.randrange(9)
        if kind == 0:
            lines.append(f"typedef {rng.choice(types)} {name}_t;")
            types += [f"{name}_t"] * 8
        elif kind == 1:
            lines.append(f"#define {name} " + rng.choice(["{}", "({})"]).format(expression()))
            names.append(name)
        elif kind in (2, 3):
            parameters = rng.choice([("x",), ("(x)",), ("x", "y")])
            listed = ", ".join(parameter.strip("()") for parameter in parameters)
            lines.append(f"#define {name}({listed}) {expression(*parameters, depth=2)}")
            calls.append((name, len(parameters)))
        elif kind == 4:
            lines.append(f"#define {name}_1 {whole(rng)}\n#define {name}(x) {name}_ ## x")
            names.append(f"{name}(1)")
        elif kind == 5:
            test = f"{whole(rng)} - {whole(rng)}{rng.choice(['', 'u'])}"
            test += f" {rng.choice('<>&')} {whole(rng)}"
            lines.append(f"#if {test}\n#define {name} 3\n#else\n#define {name} 250\n#endif")
            names.append(name)
        else:
            constant = f"static const {rng.choice(types)} {name} = {expression()};"
            first = c_expression(rng, [], [], C_TYPES, 1)
            counted = f"enum {{ {name}_0 = (int)({first}) % 1000, {name}_1, {name} }};"
            if readable(line := constant if kind > 6 else counted):
                lines.append(line)
                names.append(name)
    values = ", ".join(expression(depth=rng.randint(1, 3)) for _ in range(2))
    return "\n".join([*lines, f"const {rng.choice(types)} t{i}[] = {{{values}}};\n"])


def c_program(batch):
    head = """#include <stdint.h>\n#include <stdio.h>\n#include <stdbool.h>
        #define SHOW(x) (x * 0 + 1) / 2 ? printf(sizeof x == 4 ? "f%.9g " : "%.17g ", (double)x) \\
            : x < 0 ? printf("%lld ", (long long)x) : printf("%llu ", (unsigned long long)x);\n"""
    shown = "".join(f'SHOW(t{i}[0]) SHOW(t{i}[1]) puts("");\n' for i, _, _ in batch)
    return head + "".join(text for _, text, _ in batch) + f"int main(void) {{\n{shown}}}\n"


@pytest.fixture(scope="module")
def c_cases():
    return readable_cases(c_case, ".c")


@pytest.mark.parametrize(
    "build",
    ["gcc -w -fsigned-char", "gcc -w -funsigned-char", "g++ -w -Wno-narrowing -fpermissive"],
)
def test_c(c_cases, tmp_path, build):
    compare(c_cases, tmp_path, "tables.c", c_program, build.split())


PYTHON_OPERATORS = [*"+-*+-*/%&|^", "//", "<<", ">>"]
NUMPY_TYPES = ["int", "float", "np.uint8", "np.int8", "np.int16", "np.float32", "'uint16'"]


def python_number(rng, names, depth):
    def inner():
        return python_number(rng, names, depth - 1)

    if depth <= 0 or rng.random() < 0.15:
        number = rng.choice([rng.randrange(12), rng.randrange(300)])
        return rng.choice([*[str(number)] * 4, hex(number), rng.choice(REALS), *names * 2])
    forms = [
        *[lambda: f"{inner()} {rng.choice(PYTHON_OPERATORS)} {inner()}"] * 6,
        lambda: f"({inner()})",
        lambda: f"{rng.choice('-~')}{inner()}",
        lambda: f"{inner()} ** {rng.randint(-1, 40)} % {rng.randint(2, 200)}",
        lambda: (
            f"{rng.choice(['int', 'int', 'round', 'abs', 'float', 'np.uint8', 'f'])}({inner()})"
        ),
    ]
    return rng.choice(forms)()


def python_list(rng, names, lists, depth):
    def inner():
        return python_list(rng, names, lists, depth - 1)

    def number(*more):
        return python_number(rng, [*names, *more], rng.randrange(3))

    def small():
        return rng.choice(["", "1", "2", "-1", "3"])

    if depth <= 0:
        return rng.choice(
            [
                *[f"[{number()}, {number()}, {rng.randrange(9)}]"] * 3,
                f"({number()}, 1, 5)",
                f"list(range({rng.randrange(5)}, {rng.randrange(5, 12)}, {rng.randint(1, 3)}))",
                f"np.arange({rng.choice(REALS[:4])}, {rng.randint(3, 5)}, {rng.choice(REALS[:4])})",
                *lists * 3,
            ]
        )
    forms = [
        lambda: f"{inner()} + {inner()}",
        lambda: f"{inner()} * {rng.randrange(4)}",
        lambda: f"{inner()}[{small()}:{small()}:{small()}]",
        lambda: f"[{number('i', 'i')} for i in {inner()}]",
        lambda: f"[*{inner()}, {number()}, len({inner()}), {inner()}[1]]",
        lambda: (
            f"(np.array({inner()}, dtype={rng.choice(NUMPY_TYPES)}) "
            f"{rng.choice(PYTHON_OPERATORS)} {number()})"
        ),
        lambda: (
            f"np.array({inner()}).astype({rng.choice(NUMPY_TYPES)}){rng.choice(['', '.tolist()'])}"
        ),
        lambda: f"np.array([{inner()}] * 2)[{rng.choice(['0', ':, 1'])}]",
        lambda: f"list({rng.choice(['reversed', 'set', 'sorted', 'tuple', 'bytes'])}({inner()}))",
    ]
    return rng.choice(forms)()


def python_case(rng):
    lines = ["import numpy as np", "def f(x): return x + 1"]
    names, lists = [], []
    for _ in range(rng.randrange(5)):
        name, other = rng.choice("ab"), rng.choice("xy")
        forms = [
            f"{name} = {python_number(rng, names, 1)}",
            f"{other} = {python_list(rng, names, lists, rng.randrange(2))}",
        ]
        if name in names:
            forms += [f"{name} += 2", f"if {name} > 5: {name} = 1", f"for {name} in 4, 2: pass"]
        if other in lists:
            forms += [f"{other} *= 2", f"{other} += {other}", f"x = y = {other}", f"{other}[0] = 7"]
        lines.append(line := rng.choice(forms))
        if line in forms[:2]:
            defined = names if line == forms[0] else lists
            defined.append(line[0])
    return "\n".join([*lines, f"t = {python_list(rng, names, lists, rng.randrange(3))}\n"])


def printed(number):
    return f"f{number}" if isinstance(number, np.float32) else str(number)


def test_python():
    rng, read = random.Random(0), 0
    for _ in range(CASES):
        text = python_case(rng)
        try:
            (table,) = read_tables(text.encode(), Hints(suffix=".py", name="t", layout="sequence"))
        except InputError:
            continue
        names = {}
        try:
            with warnings.catch_warnings(action="ignore"):
                exec(text, names)
        except (TypeError, ValueError, ArithmeticError, LookupError):
            continue  # a statement that the table does not need is wrong, so there is no table
        if not any("change" in remark for remark in table.remarks):
            assert list(table) == as_labels(list(map(printed, names["t"]))), text
            read += 1
    print(f"{read} of {CASES} were read, and the rest refused")
    assert read > CASES // 3


def typed_expression(rng, kind, constants, spell, depth):
    """For Rust and Go, where both operands must have the same type."""

    def inner(kind=kind):
        return typed_expression(rng, kind, constants, spell, depth - 1)

    is_float = kind[0] == "f"
    if depth <= 0:
        literal = (
            rng.choice(REALS) if is_float else str(rng.choice([rng.randrange(9), whole(rng) % 128]))
        )
        named = [name for name, its_kind in constants if its_kind == kind]
        return rng.choice([literal, literal, spell["typed"].format(literal, kind), *named * 2])
    other = rng.choice(spell["types"])
    forms = [
        *[lambda: f"{inner()} {rng.choice('+-*/' if is_float else '++-*/%&|^')} {inner()}"] * 4,
        lambda: f"({inner()})",
        lambda: spell["cast"].format(inner(other), kind),
    ]
    if not is_float:
        forms += [
            lambda: f"({inner()} {rng.choice(['<<', '>>'])} {rng.randrange(8)})",
            lambda: f"({spell['not']}{inner()})",
        ]
    return rng.choice(forms)()


def typed_case(rng, i, spell):
    lines, constants = [], []
    kind = rng.choice(spell["types"])
    for k in range(rng.randrange(3)):
        name = f"N{i}_{k}"
        its_kind = rng.choice([kind, rng.choice(spell["types"])])
        line = spell["constant"].format(
            name, its_kind, typed_expression(rng, its_kind, constants, spell, 1)
        )
        probe = spell["table"].format("t", its_kind, f"{name}, {name}")
        if read_or_refused("\n".join([*lines, line, probe]), spell["suffix"], "t"):
            lines.append(line)
            constants.append((name, its_kind))
    values = (typed_expression(rng, kind, constants, spell, rng.randint(1, 3)) for _ in range(2))
    return "\n".join([*lines, spell["table"].format(f"t{i}", kind, ", ".join(values)), ""])


RUST = {
    "suffix": ".rs",
    "types": ["u8", "i8", "u16", "i32", "u32", "u64", "usize", "f32", "f64"],
    "typed": "{}{}",
    "cast": "(({}) as {})",
    "not": "!",
    "constant": "const {}: {} = {};",
    "table": "const {}: [{}; 2] = [{}];",
}
GO = {
    "suffix": ".go",
    "types": ["uint8", "int8", "uint16", "int", "uint32", "uint64", "float32", "float64"],
    "typed": "{1}({0})",
    "cast": "{1}({0})",
    "not": "^",
    "constant": "const {} {} = {}",
    "table": "var {} = []{}{{{}}}",
}


def test_rust(tmp_path):
    def program(batch):
        shown = ""
        for i, text, _ in batch:
            mark = "f" if f"t{i}: [f32" in text else ""
            shown += f'println!("{mark}{{:?}} {mark}{{:?}}", t{i}[0], t{i}[1]);\n'
        return "".join(text for _, text, _ in batch) + f"fn main() {{\n{shown}}}\n"

    cases = readable_cases(lambda rng, i: typed_case(rng, i, RUST), ".rs")
    compare(cases, tmp_path, "tables.rs", program, ["rustc", "--cap-lints", "allow"])


def test_go(tmp_path):
    def program(batch):
        shown = ""
        for i, text, _ in batch:
            mark = "f" if f"t{i} = []float32" in text else ""
            shown += f'fmt.Printf("{mark}%v {mark}%v\\n", t{i}[0], t{i}[1])\n'
        tables = "".join(text for _, text, _ in batch)
        return f'package main\nimport "fmt"\n{tables}func main() {{\n{shown}}}\n'

    cases = readable_cases(lambda rng, i: typed_case(rng, i, GO), ".go")
    compare(cases, tmp_path, "tables.go", program, ["go", "build"])
