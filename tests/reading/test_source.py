"""Tables in source code."""

import random

import pytest

from pcdp_sat import InputError
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.loading import read_tables

HOPS = [3, 9, 5, 12]


def table(suffix, text, **hints):
    (found,) = read_tables(text.encode(), Hints(suffix=suffix, **hints))
    return found


SAME_TABLE = {
    ".cpp": [
        "class Hopper { public: static constexpr uint8_t t[4] = {3u, 9U, 5ul, 0x0Cu}; int n{0}; };",
        "struct Hopper { int t[4]{3, 9, 5, 12}; };",
        "const uint8_t Hopper::t[] PROGMEM = "
        "{(uint8_t)3, uint8_t(9), static_cast<int>(5), (u8)(12)};",
        'static const uint8_t __attribute__((section(".x"), aligned(4))) t[] = {3, 9, 5, 014};',
        "uint8_t t[] __attribute__((aligned(4))) = {3, 9, 5, 0b1100};",
        "__code const uint8_t PROGMEM t[] = {3, 9, 5, 12};",
        "[[maybe_unused]] alignas(4) std::array<int, 4> t = {{3, 9, 5, 12}};",
        "std::vector<int> t({3, 9, 5, 12});",
        "auto t = std::array<int, 4>{3, 9, 5, 12};",
        "void f() { uint8_t b[64] = {0}; static const int t[] = {3, /* } */ 9, 5, 12}; "
        "g(\"{1,2\", '}'); }",
        "#define BASE 3\n#define CH(x) (BASE + (x))\nint t[] = {CH(0), CH(6), BASE + 2, BASE * 4};",
        "#define TWO 1 + 1\nint t[] = {3, 9, 5, TWO * 11};",
        "enum { A = 3, B, C }; const int D = 25 / 2; int t[] = {A, 1 << 3 | 1, C, D};",
        "enum class Ch { A = 3 }; enum class Other { A = 4 }; "
        "int t[] = {(int)Ch::A, 9, 5, (uint8_t)268};",
        "int t[] = {[1] = 9, 5, [0] = 3, [3] = 12};",
        'struct radio r = {.power = 14, .name = "x", .t = {3, 9, 5, 12}};',
        "#define PART 3, 9\nint t[] = {PART, 5, 12};",
        "#define T (const uint8_t[]){3, 9, \\\n 5, 12}\n#define F(a, b) {a, b}",
        "#ifndef T_H\n#define T_H\n#ifdef RADIO\nint t[] = {3, 9, 5, 12};\n#endif\n#endif",
        "#define BAND 2\n#if BAND == 1\nint t[] = {1, 1};\n#elif BAND == 2 || X\n"
        "int t[] = {3, 9, 5, 12};\n#else\nint t[] = {7, 7};\n#endif",
        "int t[] = {3, 9,\n#if 0 && defined(X)\n 77, it's dead\n#endif\n5, 12};",
        "#ifdef A\nvoid f() {\n#else\nvoid g() {\n#endif\n}\n@@ ?? ))\nint t[] = {3, 9, 5, 12};",
        "int f(int); int t[] = {3, 9, 5, 1'2}; void g() { if (x) { h({1}); } }",
        "const int N = 9; void f() { const int N = 3; int t[] = {N, 9, 5, 12}; }",
    ],
    ".py": [
        "class Radio:\n    T: list[int] = [3, 9, 0b101, 0xC]  # [1, 2]\n",
        "class Radio:\n    def __init__(self):\n        self.t = (3, 9, 5, 12)\n",
        "BASE = 3\nT = [BASE, BASE ** 2, 11 // 2, -12 % 24]",
        "T = [3, 9]\nT += [5, 12]",
        "T = [*range(3, 10, 6), 5, 1_2]",
        "T = np.array([2, 8, 4, 11], dtype=np.uint8) + 1",
        "T = [2 * x + 1 for x in (1, 4, 2)] + [12]",
        "T = bytes([12, 5, 9, 3])[::-1]",
        "T = b'\\x03\\x09\\x05\\x0c'",
        "CONFIG = {'power': 14, 'radio': {'t': [3, 9, 5, 12]}}",
        "radio = Radio(power=14, t=[3, 9, 5, 12])",
        '"""T = [1, 2, 3]"""\ndef broken(:\n    x = (1 +\nprint "old"\nT = [3, 9, 5, 12]\n',
        "def t():\n    return [3, 9, 5, 12]",
    ],
    ".rs": [
        "impl Radio { pub const T: &'static [u8] = &[3u8, 9_u8, 5 as u8, 0x0c]; }",
        "const B: u8 = 3; fn f() { let buffer = [0u8; 32]; let t = vec![B, B * 3, 5, 12]; }",
        "lazy_static! { static ref T: Vec<u8> = vec![3, 9, 5, 12]; }",
        "static R: Radio = Radio { power: 14, t: [3, 9, 5, 12] };",
        "fn broken( { ) }} \n#[rustfmt::skip]\nconst T: [u8; 4] = [3, 9, 5, 12];",
    ],
    ".go": [
        "package p\nvar T = [...]uint8{3, 9, 5, 014}",
        "package p\nconst (\nA = iota*2 + 3\nB\n)\nvar T = []int{A, 9, B, int(12)}",
        "package p\nvar R = Radio{Power: 14, T: []byte{3, 9, 5, 12}}",
        "package p\nvar T = [4]int{1: 9, 5, 12, 0: 3}",
        "package p\nfunc f() []int { return append([]int{3, 9}, 5, 12) }",
    ],
    ".m": [
        "t = [2 8 4 11] + 1;",
        "b = 3;\nt = uint8([b b*3 5 12]');\nplot(t, [1 2]);",
        "t = [3:6:9 5 12]; % [1 2]",
        "t = [[3 9] [5 12]];",
    ],
    ".g": ["t := Concatenation([3, 9 .. 9], [5, 12]);;", "t := [ 3, 9, 5, 2^2*3 ];"],
    ".mag": ["t := [Integers() | 3, 9] cat [5, 12];"],
    ".yaml": ["base: &b 3\nlinks:\n  - name: a\n    t: [*b, 9, '5', 0x0c]\n"],
    ".json": ['{"links": [{"id": 1, "t": [3, 9, 5, 12]}], // ours\n "names": ["a", "b"],}'],
}


@pytest.mark.parametrize(
    ("suffix", "text"), [(s, t) for s, texts in SAME_TABLE.items() for t in texts]
)
def test_the_ways_to_write_one_table(suffix, text):
    assert list(table(suffix, text)) == HOPS


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (
            ".c",
            "#ifdef X\n#define A 1\n#else\n#define A 2\n#endif\nint t[] = {A, 3, 4};",
            "--define X",
        ),
        (
            ".c",
            "#if REGION == 2\nint t[] = {1, 2};\n#else\nint t[] = {3, 4};\n#endif",
            "--define REGION",
        ),
        (".c", 'int t[] = {1, 2,\n#include "more.inc"\n};', "another file"),
        (".c", "int n = 3; int t[] = {n, 2, 1};", "not constant"),
        (".c", "int t[2][3] = {{1, 2, 3}, {4, 5}};", "declared with length 3"),
        (".c", "void f() { int t[] = {1, 2}; }\nvoid g() { int t[] = {7, 4}; }", "--name g.t"),
        (".py", "T = [1, 2, 3] * N", "'N' is not a number"),
        (".py", "T = [x for x in [1, 2, 3] if x]", "comprehension"),
        (".py", "if EU:\n    T = [1, 2]\nelse:\n    T = [7, 4]", "--line 4"),
        (".py", "B = 1\ndef f(B):\n    T = [B, 2, 3]", "B is a variable"),
        (".py", "T = [1, 2] * 10**12", "limit"),
        (".py", "T = [2**10**9, 1, 2]", "worked out"),
        (".rs", "const T: [u8; 3] = [1, #[cfg(eu)] 2, 3];", "cfg"),
        (".json", '{"t": [1, 2], "t": [7, 4]}', "t~2"),
        (".yaml", "t: [1, 2]\nt: [7, 4]", "--line 2"),
        (".txt", "0a\n1f\n0c", "hexadecimal"),
        (".txt", "[" * 5000, "nested too deeply"),
    ],
)
def test_a_message_names_the_cause(suffix, text, message):
    with pytest.raises(InputError, match=message):
        table(suffix, text)


@pytest.mark.parametrize(
    ("suffix", "text", "remark"),
    [
        (".py", "T = [1, 2, 3]\nrandom.shuffle(T)", "line 2 changes T"),
        (".c", "int t[] = {1, 2, 3};\nvoid f() {\n t[0] = 4; }", "line 3 changes t"),
        (".c", "int t[] = {CH_A, CH_B}; int pins[] = {6, 7};", "passed over: t, line 1"),
        (".py", "radio.tune([1, 2, 3], 1)", "an argument of tune()"),
    ],
)
def test_what_was_assumed_is_said(suffix, text, remark):
    found = table(suffix, text)
    assert remark in " ".join([found.how, *found.remarks])


def test_a_macro_can_be_given_a_value():
    assert list(table(".h", "int t[] = {SYNC, 9, 5, 12};", macros={"SYNC": "1+2"})) == HOPS


def test_no_code_is_run(tmp_path):
    mark = tmp_path / "mark"
    table(".py", f"T = [1, 2, 3]\nX = open({str(mark)!r}, 'w')")
    table(".yaml", f"t: [1, 2, 3]\nx: !!python/object/apply:builtins.open [{mark}, w]")
    assert not mark.exists()


NOISE = {
    ".cpp": [
        "#include <stdint.h>", "#define MAX{0}(a, b) ((a) > (b) ? (a) : (b))", "// it's {{ open",
        "/* int route[] = {{1, 2}}; */", 'const char *s{0} = "route[] = {{9, %d";',
        "char c{0} = '{{';",
        "int other{0}[] = {{{0}, 2, WHO}};", "int f{0}(int t) {{ return a[t % {0}] ? -1 : 0; }}",
        "#ifdef X{0}\nint v{0};\n#else\nlong v{0};\n#endif", "ISR(TIMER{0}_vect) {{ PORTB ^= 1; }}",
        "template <class T> struct S{0} {{ T x[2]; }};", "#if 0\nint route[] = {{ 5\n#endif",
        "sbit P{0} @ 0x80 ) ;",
    ],
    ".py": [
        "import os", "# route = [1, 2", "s{0} = 'route = [9, 9]'", "other{0} = [{0}, who, 2]",
        "def f{0}(a, b=(1, 2)):\n    return a[b[0] % {0}]", "d{0} = {{1: 2, 'k': [3, 4]}}",
        '"""\nroute = [7, 7]\n"""', "print 'old', {0}", "x{0} = lambda: ( 1 +",
    ],
    ".rs": [
        "use core::fmt;", "// const route: [u8; 2] = [1, 2];", 'const S{0}: &str = "[1, 2";',
        "fn f{0}<'a>(x: &'a [u8]) -> u8 {{ x[{0} % 2] }}", "static OTHER{0}: [u8; 2] = [{0}, WHO];",
        "macro_rules! m{0} {{ ($x:expr) => {{ [$x, 1] }}; }}", "fn broken{0}( {{ ) }}",
    ],
    ".go": [
        'import "fmt"', "// var route = []int{{1, 2}}", 'var s{0} = `[]int{{1,`',
        "func f{0}(a []int) int {{ return a[{0}%2] }}", "var other{0} = []int{{{0}, who}}",
        "func broken{0}( {{ ) }}",
    ],
    ".m": [
        "% route = [1 2", "x{0} = 1:{0};", "figure; axis([0 {0} 0 9]);", "other{0} = [1 2; 3 {0}];",
    ],
    ".yaml": [
        "# route: [1, 2]", "k{0}: {{a: 1, b: [2, 3]}}", "t{0}: |\n  route: [9, 9]",
        "s{0}: 'x: [1'",
    ],
}  # fmt: skip
PLACES = {
    ".cpp": [
        "static const int route[] = {{{}}};",
        "namespace a {{ void f() {{ int route[] = {{\n{},\n}}; }} }}",
        "#define route {{{}}}",
    ],
    ".py": ["route = [{}]", "class A:\n    route = (\n{},\n)"],
    ".rs": ["const route: &[i32] = &[{}];", "fn main() {{ let route = vec![{}]; }}"],
    ".go": ["var route = []int{{{}}}", "func main() {{\n\troute := [...]int{{\n{},\n}}\n}}"],
    ".m": ["route = [{}];"],
    ".yaml": ["route: [{}]", "radio:\n  route: [{}]"],
}


@pytest.mark.parametrize("suffix", NOISE)
def test_tables_buried_in_random_code(suffix):
    rng = random.Random(suffix)
    for _ in range(150):
        hops = [rng.randint(-5, 300) for _ in range(rng.choice([2, 5, 60]))]
        words = [rng.choice([str, str, hex if hop >= 0 else str])(hop) for hop in hops]
        parts = [rng.choice(NOISE[suffix]).format(i + 1) for i in range(rng.randrange(12))]
        parts.insert(
            rng.randint(0, len(parts)), rng.choice(PLACES[suffix]).format(", ".join(words))
        )
        if suffix == ".go":
            parts.insert(0, "package p")
        text = "\n".join(parts) + "\n"
        try:
            assert list(table(suffix, text, name="route")) == hops, text
        except InputError as error:
            pytest.fail(f"{error}\n{text}")
