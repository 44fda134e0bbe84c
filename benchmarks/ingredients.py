"""Search again for every matrix in `instances/`, time it, and rewrite the tables.

To add a matrix, append the output of `pcdp ingredient ... --format jsonl` to its table.
"""

import json
import time

from pcdp_sat import find_ingredient, save
from pcdp_sat.shipped.files import instance_path

for kind in "cdm", "hdm", "pdm":
    path, answers = instance_path(f"{kind}.jsonl"), []
    for entry in map(json.loads, path.read_text().splitlines()):
        # Exact cover would need a CDM of order 9, and there is none.
        method, start = "sat" if entry["n"] == 9 and kind == "pdm" else "search", time.monotonic()
        answer = find_ingredient(
            kind, entry["n"], hole=entry["hole"], method=method, time_limit=900
        )
        print(answer.ingredient, answer.status, f"{time.monotonic() - start:.1f} s", flush=True)
        answers.append(answer)
    if all(answer.status != "unknown" for answer in answers):
        save(answers, path)
