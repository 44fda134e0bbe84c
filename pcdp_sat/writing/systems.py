"""Difference systems of sets."""

from pcdp_sat.bounds.redundancy import levenshtein_bound
from pcdp_sat.designs.records import Record, record, stamp, to_json
from pcdp_sat.designs.system import FREE, DifferenceSystem, SystemAnswer
from pcdp_sat.writing.text import commented

SYSTEM_FORMATS = ("text", "json")
_STAMPED = ("n", "alphabet", "index", "status", "wanted_index", "lower_bound", "bound_argument")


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
        timed_out=given.timed_out,
    )


def describe_system(system: DifferenceSystem) -> list[str]:
    room = system.n - system.redundancy
    bound = levenshtein_bound(system.n, system.alphabet, system.index)
    return [
        f"comma-free index {system.index}",
        f"errors tolerated in any {system.n} symbols: {system.tolerated_errors}",
        f"redundancy {system.redundancy}, and Levenshtein's bound is {bound}",
        f"a frame carries {room} data symbols"
        if room
        else "the marker fills every position, so the code is one word and carries no data",
    ]


def write_system(given: DifferenceSystem | SystemAnswer, form: str) -> str:
    """As text, it is the marker with * where data goes."""
    fields = system_record(given)
    if form == "json":
        return to_json(fields) + "\n"
    claims = stamp("dss", **{key: fields.get(key) for key in _STAMPED})
    if isinstance(given, DifferenceSystem):
        system, reasons = given, []
    elif given.system:
        system, reasons = given.system, [repr(given)]
    else:
        return commented("#", [repr(given), claims])
    marker = " ".join("*" if symbol is None else str(symbol) for symbol in fields["marker"])
    return commented("#", [*reasons, *describe_system(system), claims]) + marker + "\n"
