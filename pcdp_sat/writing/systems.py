"""Difference systems of sets."""

from pcdp_sat.bounds.redundancy import levenshtein_bound
from pcdp_sat.designs.records import Record, record, stamp, to_json
from pcdp_sat.designs.system import FREE, DifferenceSystem, SystemAnswer
from pcdp_sat.writing.text import commented

SYSTEM_FORMATS = ("text", "json")


def system_fields(system: DifferenceSystem) -> Record:
    return {
        "n": system.n,
        "alphabet": system.alphabet,
        "index": system.index,
        "redundancy": system.redundancy,
        "data_symbols": system.n - system.redundancy,
        "tolerated_errors": system.tolerated_errors,
        "marker": [None if symbol == FREE else symbol for symbol in system.marker.tolist()],
        "sets": system.sets,
        "levenshtein_bound": levenshtein_bound(system.n, system.alphabet, system.index),
    }


def system_record(given: DifferenceSystem | SystemAnswer) -> Record:
    if isinstance(given, DifferenceSystem):
        return record("dss", **system_fields(given))
    empty = {"n": given.n, "alphabet": given.alphabet, "marker": None}
    return record(
        "dss",
        **(system_fields(given.system) if given.system else empty),
        status=given.status,
        wanted_index=given.wanted_index,
        condition=given.condition,
        lower_bound=given.bound.value,
        bound_argument=given.bound.argument,
        bound_reason=given.bound.reason,
        derivation=given.how,
    )


def write_system(given: DifferenceSystem | SystemAnswer, form: str) -> str:
    """As text, it is the marker with * where data goes."""
    fields = system_record(given)
    if form == "json":
        return to_json(fields) + "\n"
    lines = [repr(given)] if isinstance(given, SystemAnswer) else []
    if not fields["marker"]:
        return commented("#", lines)
    claims = {key: fields.get(key) for key in ("n", "alphabet", "index", "wanted_index")}
    lines += [
        "comma-free index {index}\n"
        "errors tolerated in any {n} symbols: {tolerated_errors}\n"
        "redundancy {redundancy}, and Levenshtein's bound is {levenshtein_bound}".format(**fields),
        f"a frame carries {fields['data_symbols']} data symbols"
        if fields["data_symbols"]
        else "the marker fills every position, so the code is one word and carries no data",
        stamp("dss", **claims),
    ]
    return (
        commented("#", lines)
        + " ".join("*" if s is None else str(s) for s in fields["marker"])
        + "\n"
    )
