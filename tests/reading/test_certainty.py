"""A table in source code is read with its true values, or with a remark, or is refused."""

import json
from decimal import Decimal

import pytest

from pcdp_sat import InputError, load
from pcdp_sat.reading.values import PRINT_IT

AS_COMPILED = {
    "paren_8.h": "1 9 4 17 6 33 8 65",
    "paren_base.h": "16 19 17 16 15 3",
    "power_mod.py": " ".join(str(pow(2, i, 101)) for i in range(100)),
    "power.sage": "1 2 4 8 5 10 9 7 3 6",
    "char_escape.h": "0 1 2 1 10 3 0",
    "cast_ambig.h": "14 24 14 1",
    "xor_and.py": "1 0 3 2 5 4 7 6",
    "unsigned_wrap.h": "0 8 16 24 32 3",
    "narrow_elem.c": "200 200 232 232 8 8",
    "narrow_real.c": "0 0 1 1 2 2",
    "float_cast.h": "2 5 6 434 2 5",
    "shl.rs": "130 4 130 4",
    "suffix.rs": "0.5 0 1.5 1",
    "typed.go": "0 0.5 1 1.5",
    "np_column.py": "3 1 2 1",
    "np_astype.py": "0 0 1 1 2 2 3 3",
    "np_tolist.py": "1 2 3 1 2 3",
    "np_plus_list.py": "10 21 12 20",
    "np_arange_f.py": "902.3 902.5 902.7 902.9 903.1",
    "float.py": "2 6 5 2 6 5",
    "default_inc.c": "0 1 2 0 1 2",
    "redefine_in.h": "1 2 3 11 12 13",
    "enum_inc.h": "0 3 2 4 1 3",
    "paste.h": "1 7 2 3",
    "comma_arg.h": "4 3 1 2 5",
    "long_args2.h": "1 2 902500 902700 902900 903100 903300",
    "scope_block.c": "1 1 2 5",
    "ns_global.cpp": "7 3 1 2",
    "rom.coe": "16 40 9 16 33 9 33 40",
    "char_array.h": "12 40 5 33",
    **dict.fromkeys(("const1.js", "hops.lua", "objc.m", "hops.ipynb"), "3 9 1 7 3 5 9 11 1 5 7 11"),
}


def numbers(text):
    return list(map(Decimal, text.split()))


@pytest.mark.parametrize("name", AS_COMPILED)
def test_the_values_of_the_language_itself(inputs, name):
    assert list(load(inputs / "source" / name)) == numbers(AS_COMPILED[name])


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("func_f.py", 2, "computed by f(). Have the program print"),
        ("f.go", 2, "computed by f()"),
        ("list_map.g", 2, "computed by List()"),
        ("random.m", 2, "computed by randi()"),
        ("sample.py", 2, "computed by random.sample()"),
        ("helper.py", 2, "computed by make_order()"),
        ("typedef_cast.h", 2, "a plain char depends on the target"),
        ("set_dedupe.py", 2, "list() is not worked out"),
        ("desig_2d.c", 2, "designators"),
        ("desig_struct.c", 2, "designators"),
        ("partial_inc.c", 2, "declared with length 8"),
        ("attr.py", 2, "errno.EIO"),
        ("assoc.rs", 2, "u8::MAX"),
        ("hex_strings.json", 2, "'1f' is not a number"),
        ("zeroed.c", 2, "filled as the program runs"),
        ("entry.seq", 2, "only numbers are in comments"),
        ("TwoTables.java", 2, "--name north    (north, line 4: 6 values)"),
        ("TwoTables.java", 2, "--name south    (south, line 9: 8 values)"),
        ("dump_log.txt", 2, "--as set"),
        ("dump_log.txt --as set", 0, "3 sequences of n = 6"),
        ("alias.yaml --name hops", 0, "n = 4 hops on m = 3"),
        ("mutate_mod.c", 0, "line 4 changes hops"),
        ("mutate_rev.cpp", 0, "line 5 changes hops"),
        ("delete.py", 0, "line 2 changes hops"),
        ("alias.py", 0, "line 3 changes"),
        ("unsettled.h", 0, "taking the arguments of TO_REG"),
        ("payload_only.ino", 0, "this is a guess"),
    ],
)
def test_a_refusal_or_a_remark_names_the_cause(pcdp, inputs, line, code, words):
    name, *options = line.split()
    result = pcdp("verify", inputs / "source" / name, *options)
    assert (result.code, words in result.out + result.err) == (code, True), result


def test_a_change_in_another_function_is_none(inputs):
    assert load(inputs / "source/scope.py", name="second.M").remarks == ()


@pytest.fixture
def read(tmp_path):
    def load_text(suffix, text, **options):
        (tmp_path / f"radio{suffix}").write_text(text)
        return load(tmp_path / f"radio{suffix}", **options)

    return load_text


READ = {
    ".c": [
        "typedef struct { int power; uint8_t hops[4]; } radio_t; "
        "radio_t r = {14, {3, 265, 5, 12}};",
        "typedef uint8_t row_t[4]; const row_t hops = {259, 9, 5, 12};",
        "#define X(n, v) n = v,\n#define ALL X(A, 3) X(B, 9)\nenum { ALL }; "
        "int hops[] = {A, B, 5, 12};",
        "#define CAT(a, b) a##b\n#define SELF SELF\nint hops[] = {CAT(,3), CAT(9,), 5, CAT(1, 2)};",
        "#define F(x) G\n#define G(x) x\nint hops[] = {F(1)(3), UINT8_C(9), 5, 12};",
        "#ifdef A\n#define N 3\n#else\n#define N 3\n#endif\nint hops[] = {N, 9, 5, 12};",
        "#if 0\n#define N 1\n#elif defined A\n#define N 3\nint hops[] = {N, 9, 5, 12};\n#endif",
        "const int K = 3; void f(int x) { x += K; (void)K; } int hops[] = {K, 9, 5, 12};",
        "const uint8_t hops[]\n#ifdef AVR\nPROGMEM\n#endif\n= {3, 9, 5, 12};",
        "typedef enum __attribute__((packed)) {A = 1u, B} t; int hops[] = {A - B + 4, 9, 5, 12};",
        '#define K 3\n#pragma push_macro("K")\n#undef K\n#pragma pop_macro("K")\n'
        "int hops[] = {K, 9, 5, 12};",
        "channel_t hops[] = {3, (channel_t)9, 5, 12};",
        "int hops[] = {3, 9, 5, 12}; int f(int i) { tune(hops[i]); return sizeof hops & hops[1]; }",
        "int hops[] = {3, 9, 5, 12}; void f(int *hops) { hops[0] = 1; }",
    ],
    ".cpp": [
        "const int K = 1; struct R { static const int K = 3; static const int hops[4]; };\n"
        "const int R::hops[4] = {K, 9, 5, 12};",
        "namespace a { enum class C : uint8_t { X = 2, Y }; } "
        "int hops[] = {(int)a::C::Y, 9, 5, 12};",
        "using Table = std::array<uint8_t, 4>; constexpr Table hops{{259, 9, 5, 12}};",
        "constexpr auto hops = std::to_array<uint8_t>({3, 9, 5, 12});",
        "namespace a { const int K = 3; } using namespace a; int hops[] = {K, 9, 5, 12};",
    ],
    ".py": [
        "class C:\n    hops: list = field(default_factory=lambda: [3, 9, 5, 12])",
        "hops = np.array([3, 9, 5, 12], dtype=np.uint8, copy=True)",
        "K = 1\nK += 2\nhops = [K, 9, 5, 12]\nK = 7",
        "class C(IntEnum):\n    A = 3\nhops = [C.A, 9, 5, C.A.value * 4]",
        "from array import array\nhops = array('B', [3, 9, 5, 12])\nprint(hops, len(hops))",
        "hops = [3, 9, 5, 12]\nindex = measure(hops)\nlabels = [str(h) for h in hops]",
        "def range(n): return [1]\nif __name__ == '__main__':\n    K = 3\n    hops = [K, 9, 5, 12]",
    ],
    ".rs": [
        "type Ch = u8; mod a { pub const K: u8 = 3; } const HOPS: [Ch; "
        "4] = [a::K, !246, 5, 134 << 1];",
        "const K: u8 = 3; fn f() { { let K = 1; } let hops = [K, 9, 5, 12]; }",
        "enum C { A = 3 } impl R { const K: u8 = 9; const HOPS: [u8; "
        "4] = [C::A as u8, Self::K, 5, 12]; }",
    ],
    ".go": [
        "package p\ntype Ch uint8\nconst K = 7 / 2\nvar hops = []Ch{K, 4.5 * 2, 5, ^Ch(243)}",
        "package p\nconst K = 3\nfunc f() { if K := 1; K > 0 { }\nhops := []int{K, 9, 5, 12} }",
    ],
    ".m": [
        "hops = [[3 9], [5 12]];",
        "k = 3;\n%{\nk = 4;\nhops = [1 2];\n%}\nhops = [k 9 ... row one\n 5 12];",
        "@implementation A\nstatic const int hops[] = {1 + 2, 9, 5, 12};\n@end",
    ],
    ".sage": ["hops = [6/2, 3^2, 4^^1] + [12..12]", "hops = vector(Zmod(13), [3, -4, 5, 12])"],
    ".java": [
        "class A { static final byte[] HOPS = {(byte) 0x103, 011, 5, 1_2}; "
        "int f() { return HOPS[1]; } }",
        "class A { List<Integer> hops = new ArrayList<>(Arrays.asList(3, 9, /* 7, */ 5, 12)); }",
    ],
    ".cs": [
        "class A { public static int[] Hops { get; } = new int[4] { 3, 09, 5, 012 }; }",
        "class A { static ReadOnlySpan<byte> Hops => [3, 9, 5, 12]; List<int> other = new(); }",
        "var hops = new List<int>() { 3, 9, 5, 12 }.ToArray();",
    ],
    ".js": [
        "const s = `[1, 2]`, radio = { power: 14, 'hops': new Uint8Array([3, 9, 5, 12]) }",
        "export const hops: ReadonlyArray<number> = Object.freeze([3, 9, 5, 12]);\n"
        "export default hops",
    ],
    ".lua": [
        "--[[ {1, 2} ]]\nM.plan = { power = 14, hops = { 3, 9, 5, 12 } }\nprint(#M.plan.hops)"
    ],
    ".kt": ["val hops: IntArray = intArrayOf(3, 9, 5, 12)"],
}


@pytest.mark.parametrize(("suffix", "text"), [(s, t) for s, texts in READ.items() for t in texts])
def test_what_is_certain_is_read_without_doubts(read, suffix, text):
    table = read(suffix, text)
    assert list(table) == [3, 9, 5, 12]
    assert all(remark.startswith("passed over") for remark in table.remarks)


@pytest.mark.parametrize(
    ("suffix", "text", "cause"),
    [
        (".c", "int t[] = {65536 * 65536, 1};", "does not fit"),
        (".c", "int t[] = {4000000000UL * 2 % 7, 1};", "depends on the target"),
        (".c", "int t[] = {(real_t)1 / 2, 1};", "the type real_t"),
        (".c", "int t[] = {sizeof(int), 1};", "sizeof"),
        (".c", '#include "a.h"\n#ifndef N\n#define N 5\n#endif\nint t[] = {7 % N, 1};',
         "--undefine N"),
        (".c", "#define CH(i) ((i) % N)\nint t[] = {CH(7), CH(1)};", "--define N"),
        (".c", 'enum {A,\n#include "a.inc"\nB}; int t[] = {A, B};', "another file"),
        (".c", "enum {A,\n#ifdef X\nC,\n#endif\nB}; int t[] = {A, B};", "--define X"),
        (".c", "const int K = 1; void f(int K) { int t[] = {K, 2}; }", "K is not constant"),
        (".c", "struct r { int hops[6]; } x = {{1, 2}};", "declared with length 6"),
        (".cpp", "constexpr int f(int i) { return i * i; } int t[] = {f(1), f(2)};",
         "computed by f"),
        (".cpp", "std::set<int> t = {3, 1, 3};", "does not keep the order"),
        (".cpp", "auto t = shuffled({3, 1, 2});", "computed by shuffled"),
        (".cpp", "const int K = 1; struct B { static const int K = 2; };\n"
         "struct D : B { int t[2] = {K, 3}; };", "no one value"),
        (".c", "extern const int t[6]; const int t[] = {3, 1};", "declared with length 6"),
        (".c", "int channels[] = {11, 15}; int hops[8] = {0};", "filled as the program runs"),
        (".c", "int channels[] = {11, 15}; int hops[8];", "filled as the program runs"),
        (".m", "k = 3; [k, j] = size(x); t = [1 2] * k;", "'k' is not a number"),
        (".cs", "HashSet<int> t = new HashSet<int> { 3, 1, 3 };", "is a set"),
        (".dart", "final t = {3, 1, 3};", "is a set"),
        (".js", "const t = Buffer.from([3, 257]);", "does not hold 257"),
        (".js", "const [first, ...t] = [3, 1, 4];", "more than a literal list"),
        (".java", "float[] t = {902300000, 902300010};", "does not keep them apart"),
        (".py", "e = 3\nfrom math import *\nt = [e, 1]", "no one value"),
        (".py", "t = {3, 1, 2}", "is a set"),
        (".py", "def range(n): pass\nt = [1, *range(5)]", "computed by range"),
        (".py", "K = 1\ndef f():\n    global K\n    K = 2\nf()\nt = [K, 3]", "no one value"),
        (".py", "K = 1\nfor i in range(3):\n    K *= 2\nt = [K, 3]", "no one value"),
        (".py", "t = [0] * 9\nfor i in range(9):\n    t[i] = i", "filled as the program runs"),
        (".py", "t = [1, 2, 3]\nt = rotate(t)", "computed by rotate"),
        (".py", "t = np.roll([1, 2, 3], 1)", "computed by np.roll"),
        (".py", "t = [pick(3), pick(1)]", "computed by pick"),
        (".txt", "t = [2^i for i in range(4)]", "name the file .sage or .py"),
        (".sage", "t = [1/2 % 7, 1]", "fractions"),
        (".sage", "t = vector(GF(4), [1, 5])", "computed by vector"),
        (".rs", "fn f() { let mut k = 1; k += 1; let t = [k, 3]; }", "changes k"),
        (".rs", "const K: u8 = 1; fn f(K: u8) { let t = [K, 3]; }", "K is a variable"),
        (".rs", "fn f() { let t = [!1, 3]; }", "not stated"),
        (".go", "package p\nvar a uint8 = 200\nvar t = []uint8{a + 100, 1}", "does not fit"),
        (".go", "package p\nvar t = [4]int{1, 2}", "declared with length 4"),
        (".m", "t = uint8([200 100]) + 100;", "does not hold 300"),
        (".m", "t = mod(3.^(0:50), 101);", "cannot be worked out"),
        (".m", "k = 1;\nif wide\n k = 2;\nend\nt = [1 2 3] * k;", "no one value"),
        (".g", "t := Set([3, 1, 3]);", "is a set"),
        (".g", "t := [1/2 mod 7, 1];", "cannot be worked out"),
        (".mag", "t := [2*x : x in [1, 2, 3]];", "'x' is not a number"),
        (".mag", "t := [GF(7) | 9, 3];", "modulo 7"),
        (".java", "class A { int[] t = {BASE + 1, 2, 3}; }", "only literal numbers"),
        (".java", "class A { int[] t = shuffle(new int[] {1, 2, 3}); }", "computed by shuffle"),
        (".cs", "int[] t = { 1, 2,\n#if A\n 3,\n#endif\n 4 };", "only literal numbers"),
        (".js", "const t = [1, 2, 3]\n  .map(x => x * 2);", "more than a literal list"),
        (".js", "const t = new Uint8Array([1, 300]);", "does not hold 300"),
        (".js", "const t = [1, 010];", "octal or decimal"),
        (".js", "const t = [1, 2, 3", "cut short"),
    ],
)  # fmt: skip
def test_what_is_not_certain_is_refused(read, suffix, text, cause):
    with pytest.raises(InputError, match=cause):
        read(suffix, text)


@pytest.mark.parametrize(
    ("suffix", "text", "remark"),
    [
        (".c", '#include "a.h"\nconst int hops[N] = {1, 2, 3};', "its length, N, is not known"),
        (".c", "const freq_t hops[] = {902300, 902500};", "the type freq_t"),
        (".c", "#define REG(f) ((f) / STEP)\nint hops[] = {REG(9), REG(7)};", "arguments of REG"),
        (".c", "void f() { tune((int[]){1, 2, 3}); }", "an argument of tune()"),
        (".c", "int hops[] = {1, 2}; void f() { fix(hops, 2); }", "may change hops"),
        (".c", "int hops[] = {1, 2}; void f() { int *p = &hops[0]; }", "may change hops"),
        (".c", "#define SET(a) a = 0\nint hops[] = {1, 2};\nvoid f() { SET(hops[1]); }", "line 3"),
        (".c", "#define CLEAR() hops[0] = 0\nint hops[] = {1, 2};", "line 1 changes hops"),
        (".cpp", "int hops[] = {1, 2}; void f() { for (auto &h : hops) h++; }", "may change"),
        (".cpp", "std::vector<int> hops{1, 2}; void f() { hops.push_back(3); }", "changes hops"),
        (".py", "hops = [1, 2]\ndef f(a):\n    a.reverse()\nf(hops)", "line 3 changes hops"),
        (".c", "extern int hops[]; void f() { hops[0] = 1; } int hops[] = {3, 4};", "changes hops"),
        (".c", "#define NOW hops[i]\nint hops[] = {3, 4};\nvoid f() { NOW = 1; }", "line 3"),
        (".c", "int hops[] = {3, 4}; void f() { (hops[0])++; }", "changes hops"),
        (".c", "int hops[] = {3, 4}; int *f() { return hops; }", "may change hops"),
        (".cpp", "int hops[] = {3, 4}; void f() { std::cin >> hops[0]; }", "changes hops"),
        (".cpp", "struct C { C(int x) : v(x % 3) {} int v; }; C hops[] = {3, 4};", "the type C"),
        (".js", "let hops = [3, 4]; [hops[0], hops[1]] = [hops[1], hops[0]];", "changes hops"),
        (".m", "hops = [3 1 2];\n[hops, i] = sort(hops);", "line 2 changes hops"),
        (".py", "hops = np.array([1, 2])\nhops.flat[0] = 3", "line 2 changes hops"),
        (".py", "hops = [1, 2]\nrng.shuffle(x=hops)", "line 2 changes hops"),
        (".py", "hops = [1, 2]\nhops = load()", "line 2 changes hops"),
        (".py", "hops = [1, 2]\nfor i in x:\n    hops += [i]", "hops"),
        (".py", "hops = [Channel(3), Channel(1)]", "taking the arguments of Channel"),
        (".py", "hops = Plan([3, 1, 2])", "an argument of Plan()"),
        (".rs", "fn f() { let mut hops = [1, 2]; hops.swap(0, 1); }", "changes hops"),
        (
            ".go",
            "package p\nvar hops = []int{1, 2}\nfunc f() { s := hops[1:]; s[0] = 3 }",
            "change hops",
        ),
        (".m", "hops = [1 2 3];\nhops = hops(order);", "line 2 changes hops"),
        (".g", "hops := [3, 1, 2];\nSort(hops);", "line 2 changes hops"),
        (
            ".java",
            "class A { int[] hops = {1, 2};\nvoid f() { Arrays.sort(hops); } }",
            "line 2 changes",
        ),
        (".js", "radio.tune([1, 2, 3]);", "an argument of radio.tune()"),
        (".lua", "local hops = {1, 2}\ntable.insert(hops, 3)", "line 2 changes hops"),
    ],
)
def test_an_assumption_gets_a_remark(read, suffix, text, remark):
    assert remark in " ".join(read(suffix, text).remarks)


def test_a_transposed_matrix(read):
    assert list(read(".m", "t = [1 2 3; 4 5 6]';", layout="set")) == [[1, 4], [2, 5], [3, 6]]


@pytest.mark.parametrize("suffix", [".c", ".py", ".rs", ".go", ".js"])
def test_a_long_list_after_a_comment_with_numbers(read, suffix):
    hops, mark = list(range(200)), "#" if suffix == ".py" else "//"
    rows = "".join(f"{hop},\n" for hop in hops[1:])
    opening = {".c": "int t[] = {", ".rs": "const t: [u8; 200] = [", ".go": "var t = []int{"}
    closing = "}" if suffix in (".c", ".go") else "]"
    text = f"{opening.get(suffix, 't = [')}0, {mark} not (7, 8,\n{rows}{closing};"
    assert list(read(suffix, text)) == hops


def test_the_lines_of_a_notebook_are_those_of_its_file(read):
    cells = [
        {"cell_type": "markdown", "source": ["old = [7, 7, 7]"]},
        {"cell_type": "code", "outputs": [{"text": ["[5, 5]"]}], "source": ["north = [1, 9]"]},
        {
            "cell_type": "code",
            "source": ["%time\n", "south = np.array([3, 4], dtype=int)\n", "south"],
        },
    ]
    text = json.dumps({"cells": cells, "nbformat": 4}, indent=1)
    line = next(i for i, words in enumerate(text.split("\n"), 1) if "south =" in words)
    with pytest.raises(
        InputError, match=rf"north, line \d+: 2 values\)\n.*south, line {line}: 2 values\)$"
    ):
        read(".ipynb", text)
    assert list(read(".ipynb", text, line=line)) == [3, 4]


def test_the_list_of_candidates_is_short_and_starts_with_readable_ones(read):
    unreadable = "".join(f"bad{i} = [{i}, 1] * N\n" for i in range(50))
    with pytest.raises(InputError) as question:
        read(".py", unreadable + "pins = [4, 5]\nplans[f(x) + 1] = [1, 2]\nhops = [3, 1]")
    lines = str(question.value).splitlines()
    assert [line.split()[1] for line in lines[1:3]] == ["hops", "pins"]
    assert len(lines) < 10
    assert "f(x)" not in str(question.value)


def test_a_name_never_picks_another_list(read):
    with pytest.raises(InputError, match="hops"):
        read(".py", "for k in 4, 2:\n    hops = load(k)", name="hops")


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (
            ".h",
            "#define A0 1,2\n"
            + "".join(f"#define A{i + 1} A{i},A{i}\n" for i in range(40))
            + "int t[] = {A40};",
        ),
        (".h", f"#define D(x) {','.join('x' * 300)}\nint t[] = {{D(D(D(D(1))))}};"),
        (".h", '#include "radio.h"\n#include "radio.h"\nint t[] = {1,'),
        (".py", "a = [1] * 4000\nb = [a] * 4000\nt = np.array([b] * 4000)"),
        (".py", "t = np.arange(10**6)[:, None] + np.arange(10**6)"),
        (".py", "t = [9**9**9, 1 << 10**40]"),
    ],
    ids=range(6),
)
def test_a_small_file_that_would_swell_is_refused(read, suffix, text):
    with pytest.raises(InputError):
        read(suffix, text)


@pytest.mark.parametrize(
    ("suffix", "text", "printing_helps"),
    [
        (".c", "int t[] = {1, 2, 3 / 0};", True),
        (".c", "int x; int t[] = {1, 2, x};", True),
        (".c", "int t[] = {1, 2,\n#if 1 +\n3\n#endif\n};", True),
        (".c", "int t[] = {1, 2,\n#if WIDE\n3\n#endif\n};", False),
        (".c", "int t[] = {1, 2, LAST};", False),
        (".c", "int t[4] = {1, 2, 3};", False),
        (".c", "int t[] = {1, 2, 3", False),
        (".py", "t = [1, 2, 'a-b']", True),
        (".py", "t = [1, 2, 'a--b']", True),  # what is quoted from the file is no option
        (".py", "t = [{'a': 4, 'b': 5}, {'a': 7, 'b': 2}]", False),
        (".py", "t = [{'slot': 1, 'channel': 5}, {'slot': 1, 'channel': 2}]", True),
        (".m", "t = sort([3 1 2]);", True),
        (".json", '{"t": [1, 2, "x"]}', False),
    ],
)
def test_printing_is_advised_once_and_only_where_it_helps(read, suffix, text, printing_helps):
    with pytest.raises(InputError) as refusal:
        read(suffix, text, name="t")
    assert str(refusal.value).count(PRINT_IT) == (1 if printing_helps else 0)
