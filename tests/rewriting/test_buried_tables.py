"""Tables in random code. The file must become what the same template makes of the new table."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import oracles
import pytest

CASES = int(os.environ.get("PCDP_CASES", 6))


class Language(NamedTuple):
    suffix: str
    array: str
    """With NAME and LIST, and SHAPE for what a second dimension adds."""
    brackets: str = "[]"
    comments: tuple = ("// {}", "/* {} */")
    spellings: tuple = ("{0}", "0x{0:02X}")
    constant: str = ""
    shape: str = ""
    frame: str = "BODY"
    statements: tuple = ()


HASH = ("# {}",)
C_SPELLINGS = ("{0}", "0x{0:02x}u", "(uint8_t){0}", "CH_{0}", "REG({0})", "({0} + 0)", "0{0:o}")
C_FRAME = "#include <stdint.h>\n#define REG(x) ((x) | 0)\n#define PROGMEM\nBODY"
C_STATEMENTS = (
    'const char *text_N = "{1, 2, 3} /* }";',
    "int twice_N(int x) { return x > 2 ? x * 2 : '}'; }",
    "#if 0\nint hops[] = {3, 2, 1};\n#endif",
    "#define LIMIT_N \\\n  (4 + N)",
)
LANGUAGES = [
    Language(
        *(".c", "static const uint8_t NAME[]SHAPE PROGMEM = LIST;", "{}"),
        spellings=C_SPELLINGS,
        constant="#define CH_{0} {0}",
        shape="[LENGTH]",
        frame=C_FRAME,
        statements=C_STATEMENTS,
    ),
    Language(
        *(".cpp", "constexpr int NAME[]SHAPE\nLIST;", "{}"),
        spellings=(*C_SPELLINGS, "static_cast<int>({0})"),
        constant="constexpr int CH_{0} = {0};",
        shape="[LENGTH]",
        frame=C_FRAME,
        statements=(*C_STATEMENTS, 'auto raw_N = R"x(\n{4, 5} // )x";'),
    ),
    Language(
        *(".py", "NAME = LIST", "[]", HASH, ("{0}", "0x{0:X}", "CH_{0}", "int({0})", "0b{0:b}")),
        constant="CH_{0} = {0}",
        statements=('def f_N(x):\n    """[1, 2\n    # ]"""\n    return x[1:]', "s_N = '# ['"),
    ),
    Language(
        *(".rs", "pub const NAME: [SHAPE; COUNT] = LIST;", "[]"),
        spellings=("{0}", "0x{0:02X}", "{0}u8", "CH_{0}", "{0} as u8"),
        constant="const CH_{0}: u8 = {0};",
        shape="[u8; LENGTH]",
        statements=("fn f_N<'a>(x: &'a str) -> char { ']' }", 'const S_N: &str = r#"[1, "]"#;'),
    ),
    Language(
        *(".go", "var NAME = []SHAPEuint8LIST", "{}"),
        spellings=("{0}", "0x{0:02X}", "uint8({0})", "CH_{0}"),
        constant="const CH_{0} = {0}",
        shape="[]",
        frame="package radio\nBODY",
        statements=("var s_N = `{1, 2,\n// }`", "func f_N() rune { return '}' }"),
    ),
    Language(
        *(".java", "static final int[]SHAPE NAME = LIST;", "{}"),
        spellings=("{0}", "(byte) 0x{0:02X}"),
        shape="[]",
        frame="class Radio {\nBODY\n}",
        statements=('String s_N = "{1, 2}";',),
    ),
    Language(
        ".cs",
        "static readonly int[SHAPE] NAME = LIST;",
        "{}",
        shape=",",
        frame="class R {\nBODY\n}",
    ),
    Language(
        ".js", "export const NAME = Object.freeze(LIST);", statements=("let s_N = `[1,\n2]`;",)
    ),
    Language(".ts", "const NAME: number[]SHAPE = LIST;", shape="[]"),
    Language(".swift", "let NAME = LIST"),
    Language(".dart", "const NAME = LIST;"),
    Language(".kt", "val NAME = LIST", ("listOf(", ")")),
    Language(
        ".m", "NSArray *NAME = LIST;", ("@[", "]"), spellings=("@{0}",), frame="#import <A.h>\nBODY"
    ),
    Language(".lua", "local NAME = LIST", "{}", ("-- {}", "--[[ {} ]]")),
    Language(".sage", "NAME = LIST", "[]", HASH),
    Language(".g", "NAME := LIST;", "[]", HASH, ("{0}",)),
    Language(".yaml", "NAME:\n  LIST", "[]", HASH),
    Language(".json", '"NAME": LIST,', "[]", (), ("{0}", '"{0}"'), frame='{\nBODY\n"end": null}'),
]
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "cp1252", "utf-16"]


def poor_table(rng, count):
    """Its index is its length, and its hops may be narrow, so there is a better one."""
    channels = rng.sample(range(1, 100), rng.randint(4, 6))
    first = [*channels, channels[-1]]
    return [first * 2, *(rng.sample(first, len(first)) * 2 for _ in range(count - 1))]


def template(rng, language, table):
    """A function from a table to the file's text, which differs only in values and their notes."""
    channels = sorted(set(table[0]))
    spelled = {channel: rng.choice(language.spellings).format(channel) for channel in channels}
    comment = rng.choice(language.comments) if language.comments else ""
    note = rng.choice(["", "", "{frequency} MHz", "slot {slot}", "hop {slot}: {frequency} MHz"])
    note = note if comment else ""
    per_line = 1 if note else rng.choice([1, 3, 100])
    space, indent = rng.choice(["", " ", "  "]), rng.choice(["  ", "    "])
    opener, closer = language.brackets

    def listed(row):
        pieces = []
        for slot, hop in enumerate(row):
            pieces.append(f"\n{indent}" if slot % per_line == 0 else space)
            pieces.append(spelled[hop] + ("," if slot + 1 < len(row) or is_go else ""))
            if note:
                pieces.append(" " + comment.format(note.format(slot=slot, frequency=900.5 + hop)))
        return f"{opener}{''.join(pieces)}\n{indent}{closer}"

    def array(name, rows):
        is_set = len(rows) > 1
        whole = listed(rows[0])
        if is_set:
            whole = opener + f",\n{indent}".join(map(listed, rows)) + closer
        shape = language.shape if is_set else "u8" if language.suffix == ".rs" else ""
        sizes = {"COUNT": len(rows if is_set else rows[0]), "LENGTH": len(rows[0])}
        text = language.array.replace("SHAPE", shape).replace("NAME", name)
        return re.sub("COUNT|LENGTH", lambda word: str(sizes[word[0]]), text).replace("LIST", whole)

    is_go = language.suffix == ".go"
    noise = [s.replace("_N", f"_{i}") for i, s in enumerate(language.statements)]
    noise += [c.format(f"café: {table[0]} {{") for c in language.comments]
    noise += [array("before", table), array("other", [table[0][::-1]]), ""]
    rng.shuffle(noise)
    at = rng.randint(0, len(noise))
    constants = [language.constant.format(channel) for channel in channels if language.constant]

    def text(rows):
        body = [*constants, *noise[:at], "", array("hops", rows), *noise[at:]]
        return language.frame.replace("BODY", "\n".join(body))

    return text


def values_in_program(path, count):
    if path.suffix == ".py":
        code = f"import runpy; print(runpy.run_path({str(path)!r})['hops'])"
        return re.findall(r"\d+", subprocess.check_output([sys.executable, "-c", code], text=True))
    first = "hops[0]" if count == 1 else "hops[0][0]"
    Path(f"main{path.suffix}").write_text(
        f'#include <stdio.h>\n#include "{path}"\nint main(void) {{\n'
        f"for (unsigned i = 0; i < sizeof hops / sizeof {first}; i++)\n"
        f'printf("%d ", (&{first})[i]); }}'
    )
    subprocess.run(["gcc" if path.suffix == ".c" else "g++", f"main{path.suffix}"], check=True)
    return subprocess.check_output(["./a.out"], text=True).split()


@pytest.mark.parametrize("seed", range(CASES))
@pytest.mark.parametrize("language", LANGUAGES, ids=lambda language: language.suffix)
def test_only_the_values_change(pcdp, language, seed):
    rng = random.Random(f"{language.suffix} {seed}")
    count = 1 if language.suffix == ".kt" else rng.choice([1, 1, 2, 3])
    old = poor_table(rng, count)
    text = template(rng, language, old)
    encoding, ending = rng.choice(ENCODINGS), rng.choice(["\n", "\r\n"])
    is_run = language.suffix in (".c", ".cpp", ".py") and seed % 2 == 0
    encoding = "utf-8" if is_run else encoding
    path = Path(f"radio{language.suffix}")

    def saved(rows):
        return text(rows).replace("\n", ending).encode(encoding)

    path.write_bytes(saved(old))
    layout = "set" if count > 1 else "sequence"
    line = f"improve {path} --name hops --as {layout} --in-place --format json --time-limit 60"
    result = pcdp(f"{line} --index {len(old[0]) - 2}")
    assert result.code == 0, result.err
    new = result.json.get("sequences") or [result.json["sequence"]]
    assert path.read_bytes() == saved(new)
    assert oracles.set_index(new) == result.json["index"] < oracles.set_index(old)
    assert list(map(Counter, new)) == list(map(Counter, old))
    if is_run and shutil.which("g++"):
        assert values_in_program(path, count) == [str(hop) for row in new for hop in row]


def lines_of(form):
    return lambda hops: "".join(form.format(slot=i, hop=hop) + "\n" for i, hop in enumerate(hops))


def words_of(form, frame, separator=" "):
    return lambda hops: frame.replace("@", separator.join(map(form.format, hops)))


def notebook(hops):
    source = ["# 1 2\n", "hops = [\n", *(f"    {hop},\n" for hop in hops), "]"]
    cell = {"cell_type": "code", "source": source, "outputs": [{"text": ["[1, 2, 3]"]}]}
    return json.dumps({"cells": [cell], "nbformat": 4}, indent=1)


def shuffled_csv(hops):
    lines = lines_of("{slot};{hop},5 MHz;note")(hops).splitlines(keepends=True)
    return "Plan 7\nslot;frequency;remark\n" + "".join(random.Random(0).sample(lines, len(lines)))


DOCUMENTS = {
    "plain.txt": words_of("{}", "# 1 2 3\n@ # the end\n"),
    "column.txt": lines_of("  {hop:03}"),
    "slots.txt": lambda hops: "slot channel\n" + lines_of("{slot}   {hop}")(hops),
    "table.csv": lambda hops: "slot,channel,why\n" + lines_of('{slot},"{hop}","a, b"')(hops),
    "tabs.tsv": lambda hops: (
        "slot\tchannel\tregister\n" + lines_of("{slot}\t{hop}\t9{hop:02}0")(hops)
    ),
    "shuffled.csv": shuffled_csv,
    "across.csv": lambda hops: words_of(
        "{}", f"slot,{str(list(range(len(hops))))[1:-1]}\nchannel,@\n", ","
    )(hops),
    "block.yaml": lambda hops: "id: 7\nhops:\n" + lines_of("  - {hop}  # slot {slot}")(hops),
    "records.yaml": lambda hops: "hops:\n" + lines_of("  - slot: {slot}\n    channel: {hop}")(hops),
    "records.json": lambda hops: json.dumps(
        [{"slot": i, "channel": h} for i, h in enumerate(hops)]
    ),
    "lines.jsonl": lines_of('{{"slot": {slot}, "channel": {hop}}}'),
    "keyed.json": lambda hops: json.dumps({"n": len(hops), "sequence": hops}, indent=2),
    "script.m": words_of("{}", "%{\nhops = [1 2];\n%}\nhops = uint8([@]); % 3 4\n"),
    "magma.mag": words_of("{}", "hops := [Integers() | @];\n", ", "),
    "paper.tex": words_of("{}", "See $$\\begin{pmatrix} @ \\end{pmatrix}$$\n", " & "),
    "image.mem": words_of("{:02x}", "// image\n@\n", "\n"),
    "rom.coe": words_of("{:08b}", "radix=2;\nmemory_initialization_vector=\n@;\n", ",\n"),
    "cells.ipynb": notebook,
    "bytes.py": words_of("\\x{:02x}", 'HOPS = b"@"\n', ""),
    "macro.h": words_of(
        "{}", "#define HOPS \\\n  @\nconst int hop_table[] = {HOPS};\n", ", \\\n  "
    ),
    "designated.c": lambda hops: (
        "int hops[] = {\n"
        + "".join(reversed(lines_of("[{slot}] = {hop},")(hops).splitlines(True)))
        + "};"
    ),
    "structs.c": lambda hops: (
        "struct hop hops[] = {\n" + lines_of("{{.channel = {hop}, .ms = 4}},")(hops) + "};"
    ),
}


@pytest.mark.parametrize("seed", range(CASES // 3))
@pytest.mark.parametrize("name", DOCUMENTS)
def test_only_the_values_of_a_document_change(pcdp, name, seed):
    rng = random.Random(f"{name} {seed}")
    old = [0x1A + hop for hop in poor_table(rng, 1)[0]]
    old = [0x0A if hop == old[0] else hop for hop in old]  # so that hexadecimal shows
    encoding, ending = rng.choice(ENCODINGS), rng.choice(["\n", "\r\n", "\r"])

    def saved(hops):
        return DOCUMENTS[name](hops).replace("\n", ending).encode(encoding)

    Path(name).write_bytes(saved(old))
    result = pcdp(f"improve {name} --in-place --format json --time-limit 60 --index {len(old) - 2}")
    assert result.code == 0, result.err
    new = list(map(int, result.json["sequence"]))
    assert Path(name).read_bytes() == saved(new)
    assert oracles.index_of(new) < len(old)
