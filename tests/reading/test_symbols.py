"""Whatever stands inside or against a list is understood, or else refused.

PCDP_CASES sets the number of files for each format.
"""

import contextlib
import os
import random
import re
import shutil
import subprocess

import numpy as np
import pytest

from pcdp_sat import InputError, load

CASES = int(os.environ.get("PCDP_CASES", "400"))
BLOCKS = [[10, 1, 2], [3, 5, 8, 11], [4, 6], [7, 9, 0]]
MATRIX = [[10, 21, 32], [43, 54, 65], [76, 87, 98]]
SYMBOLS = [*"x∞±∓×∪†²₁½′!?_|<>*/^°", "ab", "+x", "-y", "_9", "^T"]  # noqa: RUF001
INSIDE_ONLY = [*"()[]{}='\"@", "...", "(2)"]
COMMANDS = [r"\pm ", r"\mp ", r"\infty ", r"\alpha ", r"\cdot ", r"\times ", r"\cup ", r"\ldots "]
COMMANDS += [r"\frac{1}{2}", r"\overline{3}", r"\sqrt{2}", r"\pmod{7}", r"^{\prime}", "_{0}"]


def each(rows, form, separator, between):
    return between.join(form % separator.join(map(str, row)) for row in rows)


FORMATS = {
    "sets.tex": each(BLOCKS, r"$\{%s\}$", ",", ", "),
    "named.tex": r"\[\mathcal{B} = \{" + each(BLOCKS, r"\{%s\}", r",\,", ", ") + r"\}\]",
    "matrix.tex": r"\begin{pmatrix}" + each(MATRIX, "%s", " & ", " \\\\\n") + r"\end{pmatrix}",
    "sets.txt": each(BLOCKS, "{%s}", ", ", ", "),
    "lines.txt": each(BLOCKS, "{%s}", ",", "\n"),
    "series.txt": "\n".join(f"B{i} = {{{str(b)[1:-1]}}}" for i, b in enumerate(BLOCKS)),
    "nested.g": f"blocks := {BLOCKS};",
    "nested.sage": f"blocks = {BLOCKS}",
    "sets.magma": "blocks := [" + each(BLOCKS, "{%s}", ", ", ", ") + "];",
    "matrix.m": "hops = [" + each(MATRIX, "%s", " ", "; ") + "];",
}


def read(path, text, **options):
    path.write_text(text, "utf-8")
    return [list(row) for row in load(path, **options).rows]


def places_in(text):
    """The ends of each number and of each bracket of a list, and whether that is inside it."""
    for match in re.finditer(r"(?<![B\d])\d+|(?<!pmatrix)(?<!\{B)(\\?[{}]|(?<!\\)[\[\]])", text):
        is_markup = match[0] in "{}" and "\\" in text
        if not is_markup:
            yield match.start(), match[0][-1] not in "[{"
            yield match.end(), match[0][-1] not in "]}"


@pytest.mark.parametrize("name", FORMATS)
def test_no_stray_symbol_vanishes(tmp_path, name):
    rng, text, path = random.Random(name), FORMATS[name], tmp_path / name
    rows, layout = (MATRIX, "set") if "matrix" in name else (BLOCKS, "blocks")
    assert read(path, text, layout=layout) == rows
    places, silent = list(places_in(text)), []
    for _ in range(CASES):
        at, is_inside = rng.choice(places)
        symbols = SYMBOLS + INSIDE_ONLY * is_inside + COMMANDS * name.endswith(".tex")
        spoilt = text[:at] + rng.choice(symbols) + text[at:]
        try:
            # Where a symbol is understood, as a factor or a sign is, it changes some value.
            found = read(path, spoilt, layout=rng.choice([layout, None]))
        except InputError:
            continue
        if {x for row in found for x in row} <= {x for row in rows for x in row}:
            silent.append(spoilt)
    assert silent == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plus_minus.tex", r"\pm"),
        ("infinity.tex", r"\infty"),
        ("factor.tex", "the 2 beside"),
        ("lcg.ino", "AVR"),
        ("frf.ino", "AVR"),
        ("round.sage", "round()"),
        ("square.g", "power"),
    ],
)
def test_a_value_that_is_not_certain_is_refused_with_its_cause(inputs, name, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        load(inputs / "values" / name, layout="sequence")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.tex", r"$\{0,1\}$, $\{\infty\}$, $\{2,3\}$"),
        ("a.tex", r"$\{0,1\}$, $\infty$, $\{2,3\}$"),
        ("a.tex", r"$\{0,1\}, \{2,3\}, \ldots$"),
        ("a.tex", r"$\{0,1\}$, $x \{2,3\}$"),
        ("a.tex", r"$\{(0,1),(2,3)\}$, $\{4,5\}$"),
        ("a.tex", r"$\{0,1u\}$, $\{2,3\}$"),
        ("a.tex", "$\\{0, 1 #4,\n2\\}$, $\\{3\\}$"),
        ("a.tex", r"\begin{pmatrix} 0 & & 1 \\ 2 & 3 & \end{pmatrix}"),
        ("a.tex", "\\[\\{0,1\\}, \\{2,3\\},\n\\ldots\\]"),
        ("a.tex", r"\begin{align} X &= \{3,1,2,1\} \\ &\quad + x \end{align}"),
        ("a.tex", r"$X = \{3,1,2,1\}\ (\text{mod } 2)$"),
        ("a.tex", r"$\{0,1\}, \{2,3\} \pmod{5}$"),
        ("a.tex", r"$\{0,1\} \cup \{2\}, \{3,4\}$"),
        ("a.tex", r"$X = \{3,1\,000,2,1\}$"),
        ("a.txt", "{0,1}\n{2,3}\n..."),
        ("a.tex", r"$\{0,1\}, \{2,3\}, B_3$"),
        ("a.tex", r"$\{0,1\}, \{2,3\}, B_{3}$"),
        ("a.tex", r"$B_0, \{0,1\}, \{2,3\}$"),
        ("a.txt", "∞ 0 1 2 0"),
        ("a.g", "hops := [3,1,2,1]{[2,1]};"),
        ("a.g", "found := []; [0,1], [2,3], 2 [4,5];"),
        ("a.magma", "hops := [3,1,2,1][1..3];"),
        ("a.m", "hops = [1 2 3 4] > 2;"),
        ("a.txt", "{0,1}, 2 {2,3}"),
        ("a.txt", "{0,1}, 4, {2,3}"),
        ("a.txt", "{{0,1}, 4, {2,3}}"),
        ("a.txt", "{0,1}, {2,3},4}"),
        ("a.g", "hops := [1, 5 % 3,\n2];"),
        ("a.m", "hops = 12 / [1 2 3];"),
        ("a.sage", "hops = [1, 5.5 % 2, 3]"),
        ("a.java", "float[] hops = {902900100f, 903900000f};"),
    ],
)
def test_other_symbols_are_refused(tmp_path, name, text):
    with pytest.raises(InputError):
        read(tmp_path / name, text)


@pytest.mark.parametrize(
    "text",
    [
        r"$B_1 = \left\{0, 1\right\}$ and $B_2=\{\mathbf{2},\,3\} \subset \mathbb{Z}_4$.",
        r"\begin{tabular}{ll} 1 & $\{0,1\}$ \\ \hline 2 & $\{2,3\}$ \end{tabular}",
        "\\begin{itemize}\n\\item $\\{0,1\\}$\n\\item $\\{2^{0+1},3\\}$\n\\end{itemize}",
        r"For $n = 4$, take \[\{0,1\}, \quad \{2,3\}.\]",
        r"$(\{0,1\},\{2,3\})$ is a $(4,[2^2],2)$-PCDP",
        r"$\mathbb{Z}_4 = \{0,1\} \cup \{2,3\}$~\cite{a}\hfill$\square$",
        r"\begin{equation}\label{eq:3} \{0,1\}, \{2,\underline{3}\} \pmod{4} \tag{2}\end{equation}",
        r"For this $n$, $B_{0} = \{0,1\}, B_{1} = \{2,3\}$ in $Z_{4}$.",
        "Block 1 - {0,1}\nBlock 2 - {2,3}",
        "1. {0,1}\n2. {2,3}",
        "- {0,1}\n- {2,3}",
        "Block 1: {0,1}; block 2: {2,3} (both of size 2).",
        "{0,1}{2,3}",
    ],
)
def test_layout_and_prose_are_no_stray_symbols(tmp_path, text):
    assert read(tmp_path / "design", text) == [[0, 1], [2, 3]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.g", "hops := [7, 5, 6, 9]\n  mod 4;"),
        ("a.g", "hops := 1 +\n  [2, 0, 1, 0];"),
        ("a.magma", "hops := [3, 1]\n  cat [2, 1];"),
        ("a.tex", "$(3,1,2,1)$"),
        ("a.tex", "Let $X = (3, 1, 2, 1)$ be a sequence."),
        ("a.tex", "\\[\nX = (3, 1, 2, 1).\n\\]"),
    ],
)
def test_a_statement_or_a_formula_is_read_to_its_end(tmp_path, name, text):
    assert read(tmp_path / name, text) == [[3, 1, 2, 1]]


def test_a_float32_has_the_value_that_it_holds(inputs):
    path = inputs / "values/float32.npy"
    assert list(load(path)) == list(map(int, np.load(path)))
    assert load(path).hops[0] == 902900096


def test_the_widths_of_an_avr_can_be_chosen_or_ruled_out(inputs):
    lcg, frf = inputs / "values/lcg.ino", inputs / "values/frf.ino"
    assert list(load(lcg, define=["__AVR__"])) == [4, 9, 1, 3, 8, 10, 2, 7, 9, 1, 3, 8, 0]
    assert list(load(lcg, undefine=["__AVR__"])) == [(i * 25173 + 13849) % 13 for i in range(13)]
    assert load(frf, define=["__AVR__"]).hops[1] == 14806221


def test_a_sketch_whose_values_are_the_same_on_an_avr_needs_no_option(tmp_path):
    text = "const long hops[] PROGMEM = {902300L * 2, 40000, 3 << 4};"
    assert read(tmp_path / "a.ino", text) == [[1804600, 40000, 48]]


@pytest.mark.skipif(not shutil.which("avr-gcc"), reason="needs avr-gcc")
def test_values_for_an_avr_are_those_of_its_compiler(tmp_path):
    rng = random.Random(0)

    def expression(depth):
        if not depth:
            number = rng.choice([3, 7, 200, 25173, 40000, 70000, 902])
            return rng.choice(["%d", "%du", "%dL", "%dUL", "0x%x", "%d.3"]) % number
        cast = rng.choice(["", "", "(int)", "(unsigned)", "(long)", "(unsigned short)", "(double)"])
        left, right = expression(depth - 1), expression(rng.randrange(depth))
        return f"{cast}({left} {rng.choice('+-**/%^<')} {right})"

    known = {}
    for text in (f"(unsigned long)(long)({expression(3)})" for _ in range(CASES)):
        with contextlib.suppress(InputError):
            code = f"unsigned long hops[] = {{{text}, 1}};"
            known[text] = read(tmp_path / "a.c", code, define=["__AVR__"])[0][0]
    assert len(known) > CASES // 10
    (tmp_path / "all.c").write_text(f"unsigned long hops[] = {{{', '.join(known)}}};")
    subprocess.run(["avr-gcc", "-w", "-c", "all.c"], cwd=tmp_path, check=True)
    subprocess.run(["avr-objcopy", "-Obinary", "-j.data", "all.o", "all"], cwd=tmp_path, check=True)
    assert np.fromfile(tmp_path / "all", "<u4").tolist() == list(known.values())
