import json
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

from pcdp_sat import load, verify

FORMATS = ["text", "json", "csv", "c", "python", "rust", "latex", "sage", "gap"]
REQUESTS = [
    "9 3",
    "1 1",
    "5 1",
    "4 4",
    "2 2",
    "12 --channels -2:1",
    "12 --channels 902.3:902.9:0.2",
]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("asked", REQUESTS)
def test_verify_reads_what_find_writes(pcdp, form, asked):
    found = pcdp(f"find {asked} --format json").json
    assert pcdp(f"find {asked} --format {form} -o design").code == 0
    result = pcdp("verify design --format json")
    assert result.code == 0, result
    assert [result.json[key] for key in ("n", "m", "index")] == [
        found[key] for key in ("n", "m", "index")
    ]
    if form not in ("latex", "sage", "gap"):
        assert result.json["channels"] == sorted(set(found.get("hops", found["sequence"])))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize(
    "channels",
    ["0:255", "1:256", "-129:126", "-128:127", "0.5:128:0.5", "2402000000:4952000000:10000000"],
)
def test_the_c_header_compiles_and_holds_the_table(pcdp, channels):
    hops = pcdp("find 256 --format json --channels", channels).json
    pcdp("find 256 -o table.h --identifier table --channels", channels)
    Path("main.c").write_text(
        '#include <stdio.h>\n#include "table.h"\n#include "table.h"\n'
        'int main(void) { for (int i = 0; i < TABLE_LENGTH; i++) printf("%f ", 1.0 * table[i]); }'
    )
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "main.c"], check=True)
    printed = subprocess.check_output(["./a.out"], text=True).split()
    assert list(map(float, printed)) == hops.get("hops", hops["sequence"])


ARRAYS = [
    "find 6 --channels -129:-127",
    "find 6 --channels 902:903:0.5",
    "find 5 --count 2 --channels 254:258",
]


def hops_of(record):
    return record.get("hops") or record["sequences"]


@pytest.mark.parametrize("line", ARRAYS)
def test_a_python_file_runs_and_holds_the_table(pcdp, line):
    assert pcdp(line, "-o", "table.py").code == pcdp("verify table.py").code == 0
    assert runpy.run_path("table.py")["HOPS"] == hops_of(pcdp(f"{line} --format json").json)


@pytest.mark.skipif(not shutil.which("rustc"), reason="needs a Rust compiler")
@pytest.mark.parametrize("line", ARRAYS)
def test_a_rust_file_compiles_and_holds_the_table(pcdp, line):
    assert pcdp(line, "-o", "table.rs").code == pcdp("verify table.rs").code == 0
    Path("main.rs").write_text('mod table; fn main() { println!("{:?}", table::HOPS); }')
    subprocess.run(["rustc", "-Dwarnings", "main.rs"], check=True)
    printed = json.loads(subprocess.check_output(["./main"]))
    assert printed == hops_of(pcdp(f"{line} --format json").json)


@pytest.mark.parametrize("suffix", [".c", ".cpp", ".ino", ".HH"])
def test_every_suffix_of_c_gives_c(pcdp, suffix):
    pcdp("find 9 3 -o", f"table{suffix}")
    assert Path(f"table{suffix}").read_text() == pcdp("find 9 3 --format c").out


@pytest.mark.parametrize(
    "line", ["find 9 3 -o x.go", "find 9 3 -o x.m", "find 9 3 -o x.mem", "ingredient cdm 7 -o x.h"]
)
def test_a_language_with_no_writer_is_refused(pcdp, line):
    result = pcdp(line)
    assert (result.code, "language" in result.err, list(Path().iterdir())) == (2, True, [])
    assert pcdp(f"{line} --format text").code == 0


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    "options", ["", "--byte-order little", "--count 2", "--repair --exclude 1 --min-gap 1"]
)
def test_tuples_come_back_as_tuples(pcdp, inputs, form, options):
    line = f"improve {inputs}/firmware/regs.h --as tuples {options}"
    record = pcdp(f"{line} --format json").json
    hops = [hop for row in record["hops"] for hop in row] if "count" in record else record["hops"]
    assert len(hops) == 8
    assert all(hop in ([225, 192, 0], [227, 64, 0], [225, 64, 0], [226, 192, 0]) for hop in hops)
    assert pcdp(f"{line} --format {form} -o better").code == 0
    given = {"layout": "tuples", "count": 2} if form == "csv" and "count" in record else {}
    table = load("better", **given)
    assert [list(table.tuples[hop]) for row in table.rows for hop in row] == hops
    assert verify(table).valid


def test_files_of_tuples_agree_on_their_channels(pcdp):
    Path("a").write_text("1 0\n2 0\n3 0\n")
    Path("b").write_text("3 0\n4 0\n5 0\n")
    assert pcdp("verify a b --as tuples --format json").json["cross_correlation"] == 1
    new = pcdp("find 3 --against a --against b --as tuples --format json").json
    assert new["tuples"] == [[high, 0] for high in range(1, 6)]
    assert all(hop in new["tuples"] for hop in new["hops"][0])
    assert "no tuple for channel 3" in pcdp("improve a --as tuples --channels 1:3").err


def test_an_identifier_cannot_carry_code(pcdp):
    assert pcdp("find 9 3 --format c --identifier", "x[1];int y").code == 2


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ('{"index": 2, "sequence": [0, 1, 0, 1]}', "difference 2 occurs 4 times"),
        ('{"n": 5, "sequence": [0, 0, 1, 1]}', "claims n = 5"),
        ('{"m": 3, "sequence": [0, 0, 1, 1]}', "claims m = 3"),
        ('{"n": 5, "blocks": [[0, 1], [2, 3]]}', "point 4 is missing"),
        ('{"status": "optimal", "sequence": [0, 1, 0, 1]}', "no index is below 4, but 2 exists"),
        ('{"sequence": [0, 0, 1, 1], "hops": [5, 6, 5, 6]}', "not the same design"),
        ('{"sequence": [0, 0, 1, 1], "constraints": {"min_gap": 1}}', "has gap 0"),
        ("# pcdp format_version=1 kind=pcdp n=4 m=2 index=2\n0 1 0 1", "difference 2"),
    ],
)
def test_false_claims_in_a_file(pcdp, content, fault):
    Path("design").write_text(content)
    result = pcdp("verify design")
    assert result.code == 1
    assert fault in result.out


@pytest.mark.parametrize(
    ("form", "name"),
    [
        ("c", "int"),
        ("c", "class"),
        ("c", "uint8_t"),
        ("sage", "lambda"),
        ("gap", "fi"),
        ("gap", "Size"),
        ("gap", "Partition"),
        ("rust", "fn"),
    ],
)
def test_reserved_words_are_refused(pcdp, form, name):
    assert pcdp(f"find 9 3 --format {form} --identifier {name}").code == 2
    assert pcdp(f"find 9 3 --format {'gap' if form == 'c' else 'c'} --identifier {name}").code == 0


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_second_header_is_never_skipped_in_silence(pcdp):
    pcdp("find 9 3 -o a.h")
    pcdp("find 7 7 --count 3 -o b.h")
    pcdp("find 7 7 --count 3 -o c.h --identifier links")
    for other, code in ("b.h", 1), ("c.h", 0):
        Path("main.c").write_text(
            f'#include "a.h"\n#include "{other}"\nint main(void) {{ return hops[0]; }}'
        )
        assert subprocess.run(["cc", "main.c"], capture_output=True).returncode == code


def test_a_grid_of_indices(pcdp):
    assert pcdp("table --n 13:14 --m 2:4 --grid").out == "n \\ m,2,3,4\n13,7,4,3\n14,8,5,3\n"
    assert "83 & 41 & 27--28" in pcdp("table --n 83 --m 2:3 --grid --format latex").out
