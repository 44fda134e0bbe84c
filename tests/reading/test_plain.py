import re
from decimal import Decimal

import pytest

from pcdp_sat import InputError, load
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.loading import read_tables

HOPS = [3, 1, 10, 1, 3, 10]
BLOCKS = [[0, 1, 2], [3, 5, 8], [4, 6, 7]]
MHZ = [Decimal("902.3"), Decimal("902.5"), 903, Decimal("902.3")]


def read(text, **hints):
    (table,) = read_tables(text if isinstance(text, bytes) else text.encode(), Hints(**hints))
    return list(table)


@pytest.mark.parametrize(
    "text",
    [
        "3 1 10 1 3 10",
        "3,1, 10,1 ,3,10,\n",
        "3;1;10;1;3;10",
        "\n3\n1\n\n10\n1\n3\n10\n\n",
        "3\t1\t10\n1\t3\t10",
        "hops: 3 1 10 1 3 10",
        "My 2 radios\n3 1 10 1 3 10",
        "# a comment with 7 in it\n3 1 10 1 3 10  # and 8",
        "static const uint8_t hops[6] = {0x03, 1U, /* 99 */ 0xA, // 98\n 1, 3, 012,};",
        "#include <stdint.h>\n#define N (6)\nconst int t[N] PROGMEM = { 3, 1, 10, 1, 3, 10 };",
        "#define SEQUENCE_4_16 (uint8_t[]){ 3, 1, 10, \\\n 1, 3, 10 }",
        "#define COUNT 6\n#define HOPS 3, 1, 10, \\\n  1, 3, 10\n",
        "[3, 1, 10, 1, 3, 10]",
        '["3", "1", "10", "1", "3", "10"]',
        "hops = np.array([3, 1, 10, 1, 3, 10], dtype=np.uint8)",
        "hops = (3, 1, 10, 1, 3, 10)",
        "hops = [3 1 10 ... \n 1 3 10]; % MATLAB",
        "hops = [3; 1; 10; 1; 3; 10];",
        '{"name": "link 7", "table": [3, 1, 10, 1, 3, 10.0]}',
        '[{"slot": 1, "channel": 1}, {"slot": 0, "channel": 3}, {"slot": 2, "channel": 10},'
        '{"slot": 3, "channel": 1}, {"slot": 4, "channel": 3}, {"slot": 5, "channel": 10}]',
        "Hop table [915]\nslot,channel [0-39]\n0,3\n1,1\n2,10\n3,1\n4,3\n5,10",
        "Hop table [915]\n3 1 10 1 3 10",
        ",0\n0,3\n1,1\n2,10\n3,1\n4,3\n5,10",
        "```c\nint t[] = {3, 1, 10, 1, 3, 10};\n```",
        "channel\n3\n1\n10\n1\n3\n10",
        "slot,channel\n0,3\n1,1\n2,10\n3,1\n4,3\n5,10",
        'Hop table 2024,,\n\n"Slot","Channel","Note"\n1,3,"a, b"\n2,1,\n3,10,\n4,1,\n5,3,\n6,10,x',
        "rssi;channel\n-70;3\n-71;1\n-70;10\n-72;1\n-70;3\n-75;10",
        "0,3\n1,1\n2,10\n3,1\n4,3\n5,10",
        "slot,0,1,2,3,4,5\nchannel,3,1,10,1,3,10",
    ],
)
def test_sequences(text):
    assert read(text) == HOPS


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, newline):
    assert read(newline.join(["Kanäle", *map(str, HOPS)]).encode(encoding)) == HOPS


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        ("000121221\n", {}, [0, 0, 0, 1, 2, 1, 2, 2, 1]),
        ("-17 4 \N{MINUS SIGN}2", {}, [-17, 4, -2]),
        ("902.3 902.50 903.0 902.3", {}, MHZ),
        ("902.3 MHz\n902.5 MHz\n903 MHz\n902.3 MHz", {}, MHZ),
        ("slot;MHz\n0;902,3\n1;902,5\n2;903\n3;902,3", {}, MHZ),
        ("902,3\n902,5\n903,0\n902,3", {"decimal": "comma"}, MHZ),
        ("channel,freq\n0,902.3\n1,902.5\n4,903\n0,902.3", {"column": "FREQ"}, MHZ),
        ("0 1 2\n3 5 8\n4 6 7", {"layout": "blocks"}, BLOCKS),
        ("0 1 2\n3 5 4", {"layout": "sequence"}, [0, 1, 2, 3, 5, 4]),
        ("0, 1, 2,\n3, 5, 4", {}, [0, 1, 2, 3, 5, 4]),
        ("a,b,c\n0,1,2\n2,1,0", {"layout": "sequence"}, [0, 1, 2, 2, 1, 0]),
        ("int t[8] = {1, 2, 1};", {"length": 3}, [1, 2, 1]),
        ("int a[] = {1, 2, 1}; int b[] = {7, 7};", {"name": "b"}, [7, 7]),
    ],
)
def test_labels_and_options(text, hints, expected):
    assert read(text, **hints) == expected


@pytest.mark.parametrize(
    "text",
    [
        "{0,1,2}, {3,5,8}, and {4,6,7}.",
        "{{0, 1, 2}, {3, 5, 8}, {4, 6, 7}}",
        "gap> B := [ [ 0 .. 2 ], [ 3, 5, 8 ],\n  [ 4, 6, 7 ] ];;",
        "[(0, 1, 2), (3, 5, 8), (4, 6, 7)]",
        "D1 = {0,1,2}\nD2 = {3,5,8}\nD3 = {4,6,7}",
        r"$\{0,1,2\}$, $\{3,5,8\}$, $\left\{4,\,6,7\right\}$ form a $(9,[3^3],3)$-PCDP",
        "\\begin{array}{ll}\n\\widehat{D_0}=\\{0, 1, 2\\} & "
        "D_{1}=\\{3, 5, 8\\} \\\\\nD_2=\\{4, 6, 7\\}\\end{array}",
        '{"blocks": [[0, 1, 2], [3, 5, 8], [4, 6, 7]]}',
    ],
)
def test_blocks(text):
    assert read(text) == BLOCKS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 2\n3 5 8\n4 6 7", "--as blocks or --as sequence"),
        ("[[0, 1, 2], [2, 1, 0]]", "--as blocks or --as sequence"),
        ("channel,freq\n0,902.3\n1,902.5\n0,902.3", "--column"),
        ("902,3\n902,5\n902,3", "--decimal comma"),
        ('slot,kHz\n0,"902,300"\n1,"902,500"', "--decimal"),
        ("int t[8] = {1, 2, 1};", "--length 3"),
        ("#define N 4\nint t[N] = {1, 2, 1};", "length 4, but lists 3"),
        ("int a[] = {1, 2, 1}; int b[] = {7, 7};", "--name"),
        ("000121\n221000", "--as digits"),
        ("1 2\n3 1O", "line 2: '1O' is not a number"),
        ("1 2 x 4", "'x' is not a number"),
        ("1,2,,4", "missing"),
        ("{1, 2, SYNC, 4}", "'SYNC' is not a number"),
        ("int t[] = {1, 2, 3", "cut short"),
        ("[0, 1, 2, ..., 9]", "not a number"),
        ("slot,channel\n0,3\n1,\n2,5\n3,3", "line 3"),
        ("slot,channel\n0,3\n1,#N/A\n2,5\n3,3", "line 3"),
        ("slot,channel\n0,NaN\n1,4\n2,5\n3,3", "line 2"),
        ("slot,channel\n0,four\n1,4\n2,5\n3,3", "line 2"),
        ("channel\nabout 11\n4\n5\n3", "line 2"),
        ("channel\nn/a\n4\n5\n3", "line 2"),
        ("[NaN, 1, 2]", "NaN in the JSON"),
        ("slot,channel\n0,\n1,\n2,", "only numbers are in 'slot'"),
        ("slot,channel\n0,3\n1,4\n3,5", "slot 3 follows slot 1"),
        ('{"sequence": [1, true]}', "true"),
        ('{"sequence": [1, 2', "malformed"),
        ('{"format_version": 2, "kind": "pcdp", "sequence": [0]}', "newer"),
        ("", "no numbers"),
        ("1e999999 2", "finite"),
        (b"PK\x03\x04\x00\x00", "not text"),
    ],
)
def test_what_is_unclear_is_never_guessed(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("kind", ["enumeration", "table", "ingredients"])
def test_a_collection_without_its_list(pcdp, tmp_path, kind):
    fields = f'"format_version": 1, "kind": "{kind}", "n": 10, "m": 3, "index": 3'
    (tmp_path / "list.json").write_text(f"{{{fields}}}")
    result = pcdp("verify list.json")
    assert result.code == 2
    assert "needs a list of objects" in result.err


def test_an_empty_key_is_only_a_key(pcdp, tmp_path):
    (tmp_path / "t.json").write_text('{"": [1], "sequence": [0, 0, 1]}')
    assert pcdp("verify t.json --format json").json["n"] == 3


@pytest.mark.parametrize("heading", ["b,a,slot", "SEQUENCE_1,Sequence 0,slot"])
def test_a_sequence_that_counts_is_not_taken_for_the_slots(tmp_path, heading):
    (tmp_path / "t.csv").write_text(f"{heading}\n0,0,0\n2,1,1\n1,2,2\n")
    table = load(tmp_path / "t.csv", layout="set")
    assert list(map(list, table.rows)) == [[0, 2, 1], [0, 1, 2]]


@pytest.mark.parametrize("suffix", [".txt", ".py", ".yaml", ".h", ".m"])
def test_an_empty_file_in_any_language(suffix):
    with pytest.raises(InputError, match="no numbers in the file"):
        read_tables(b"\n", Hints(suffix=suffix))


@pytest.mark.parametrize("kind", ["enumeration", "ingredients"])
def test_a_damaged_stamp_of_a_collection(pcdp, tmp_path, kind):
    stamp = f"# complete: index <= 3\n# pcdp formt_version=1 kind={kind} n=10 m=3 index=3\n"
    (tmp_path / "list.txt").write_text(stamp)
    assert pcdp("verify list.txt").code == 2


def test_no_part_of_an_oversized_list_is_read():
    with pytest.raises(InputError, match="more than the limit"):
        read_tables(b"[[0..16777216],[0..4\n6],[0..16777216]]", Hints(suffix=".g"))


@pytest.mark.parametrize(
    ("data", "suffix", "hints", "message"),
    [
        (b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM", "", {}, "writematrix"),
        (bytes(4) + b"\1\0\0\0", ".mat", {}, "writematrix"),
        (b"\x1f\x8b\x08\0", ".gz", {}, "unpack"),
        (b"\x7fELF\0", "", {}, "save the table as text"),
        (b"%S A000000 3,9,1\n", ".seq", {}, "only numbers are in comments"),
        (b'{"hops": ["10", "1f", "2F"]}', ".json", {}, "'1f' is not a number"),
        (b"channel\n10\n1f\n2F", ".csv", {}, "'1f' is not a number"),
        (b"hops: [7, 010, 3]", ".yaml", {}, "octal"),
        (b"slot;hop\n0;1,2,3\n1;4,5", ".csv", {"decimal": "point"}, "'1,2,3' is not a number"),
        (b"1 2 3 /* 4 /* 5", ".txt", {}, "not a number"),
    ],
)
def test_the_true_cause_is_named(data, suffix, hints, message):
    with pytest.raises(InputError, match=message):
        read_tables(data, Hints(suffix=suffix, **hints))


@pytest.mark.parametrize("separator", [",", ",\n", " "])
def test_a_memory_image_with_its_radix(separator):
    text = "; a comment\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n"
    assert read(text + separator.join(["10", "28", "09"]) + ";", decimal="point") == [16, 40, 9]


@pytest.mark.parametrize(
    "text",
    [
        "ID 3A 00 hops 3 12 1 7\nID 3A 01 hops 2 6 8 11",
        "a,b\n3,9\n5,7\n3,8\n4,1",
        "a,b,note\n3,9,x\n5,7,y\n3,8,z\n4,1,w",
        "a,b,c\n3,9,1\n5,7,2x\n3,8,9\n4,1,4",
    ],
)
def test_the_advice_in_a_question_works(text):
    with pytest.raises(InputError) as question:
        read(text)
    offered = re.findall(r"--as (\w+)", str(question.value))
    assert offered or "--column" in str(question.value)
    assert all(read(text, layout=layout) for layout in offered)


@pytest.mark.parametrize("piece", ["9", '"', "["])
def test_one_long_word_is_refused(piece):
    with pytest.raises(InputError):
        read(f"hops := {piece * 200_000}x")
