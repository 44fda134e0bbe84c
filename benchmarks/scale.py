"""The verifier and the constructions at large sizes, the sweeps, and a grid.

python benchmarks/scale.py [verifier] [source_file] [triples] [families] [proof] [grid]
"""

import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import IMPORT_NUMPY, PCDP, alternating_medians, run_sections, whole_process

from pcdp_sat import find
from pcdp_sat.constructions.planner import all_plans


def verifier() -> None:
    """`pcdp verify` on a random table in a text file, whole process"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.txt")
        for n, m in (65536, 37), (1_000_000, 2), (3_000_000, 1_000_000), (10_000_000, 2):
            with path.open("w") as file:
                (np.random.default_rng(0).permutation(n) % m).tofile(file, " ")
            print(f"n = {n}, m = {m}: {whole_process([*PCDP, 'verify', str(path)])}")


def source_file() -> None:
    """`pcdp verify` on a table in 5,000 lines of C, median of 9 alternating whole processes"""
    function = (
        "static int step{0}(const uint8_t *packet, int length) {{\n"
        "    int sum = {0};  /* checksum */\n"
        "#ifdef DEBUG\n"
        '    printf("step %d\\n", sum);\n'
        "#endif\n"
        "    for (int i = 0; i < length; i++)\n"
        "        sum = (sum + packet[i]) % 251;\n"
        "    return sum;\n"
        "}}\n\n"
    )
    table = f"const uint8_t hops[240] = {{{str(find(240, 40).hops)[1:-1]}}};\n"
    parts = [function.format(i) for i in range(500)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "radio.c")
        path.write_text("".join([*parts[:250], table, *parts[250:]]))
        ours, numpy = alternating_medians([[*PCDP, "verify", str(path)], IMPORT_NUMPY], 9)
    print(f"verify: {ours:.3f}, import numpy: {numpy:.3f}, ratio {ours / numpy:.2f}")


def triples() -> None:
    """`find 3m m --method construct`: every m <= 2000, then large m as a whole process"""
    for m in 1, *range(3, 2001):
        answer = find(3 * m, m, method="construct")
        if (answer.status, answer.index, set(answer.design.sizes)) != ("optimal", 3, {3}):
            raise SystemExit(f"m = {m}: {answer}")
    print("optimal, with blocks of size 3, for every m <= 2000 but 2")
    for m in 100_000, 999_998, 999_999, 1_000_000, 4_000_000:
        usage = whole_process([*PCDP, "find", str(3 * m), str(m), "--method", "construct"])
        print(f"m = {m}: {usage.output[2:].partition(':')[0]}, {usage}")


def families() -> None:
    """build and verify everything that any family claims for n <= 2000"""
    start, plans = time.perf_counter(), [plan for n in range(1, 2001) for _, plan in all_plans(n)]
    for plan in plans:
        design = plan.build()
        if (design.n, design.m) != (plan.n, plan.m) or design.index > plan.index:
            raise SystemExit(f"{plan.derivation}\ngave a {design}")
    print(f"{len(plans)} designs in {time.perf_counter() - start:.0f} s")


def proof() -> None:
    """write and check the DRAT proof for (17, 3)"""
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "none.drat"))
        options = "find 17 3 --index 5 --time-limit 120 --proof"
        print(f"written: {whole_process([*PCDP, *options.split(), path], verdict=1)}")
        usage = whole_process([*PCDP, "check", "proof", path])
    print(f"{usage.output}\nchecked: {usage}")


def grid() -> None:
    """`grid --n 3:60 --m 2:59 --time-limit 1 --no-atlas`"""
    with tempfile.TemporaryDirectory() as folder:
        options = "grid --n 3:60 --m 2:59 --time-limit 1 --no-atlas --store"
        usage = whole_process([*PCDP, *options.split(), str(Path(folder, "grid.db"))])
    print(f"{usage.output.strip()} {usage.seconds:.0f} s")


if __name__ == "__main__":
    run_sections(verifier, source_file, triples, families, proof, grid)
