"""Which of a file's candidate tables is meant."""

import re
import shlex
from collections import Counter
from dataclasses import replace

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.hop_table import is_partition
from pcdp_sat.reading.candidates import FILLED_LATER, Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.interpreting import resembles_blocks
from pcdp_sat.reading.names import Mark
from pcdp_sat.reading.text import one_line
from pcdp_sat.reading.values import PRINT_IT, TOO_LARGE, Remedy
from pcdp_sat.support.errors import InputError

SEPARATE_LISTS = "separate lists"
UNREADABLE_CONDITION = "#if"
"""It stands among the unknown macros for a condition that no macro would settle."""

_LISTED = 12
_UNREADABLE_LISTED = 4
_PASSED_OVER_LISTED = 5
_LONGEST_NAME = 60


def can_be_defined(macros: tuple[str, ...]) -> bool:
    """Is there a macro to ask the user about?"""
    return macros[0] != UNREADABLE_CONDITION


def ask_about(macros: tuple[str, ...]) -> str:
    if not can_be_defined(macros):
        return "depends on an #if that cannot be worked out"
    return (
        f"depends on {' and '.join(macros)}, which the file does not settle: "
        f"use --define {macros[0]}[=VALUE] or --undefine {macros[0]}"
    )


def choose(candidates: list[Candidate], hints: Hints) -> Candidate:
    """The one that the options pick, or else the only likely one. Anything else is an error."""
    candidates = _numbered(candidates)
    picked = _picked(candidates, hints)
    likely = _likeliest(picked)
    likely += _unreadable_siblings(likely, picked)
    if len(picked) > 1:
        likely = _as_one(likely, picked, hints) or likely
    if not any(c.origin == SEPARATE_LISTS for c in likely):
        likely += _unreadable_rivals(likely, picked)
    if len(likely) > 1:
        raise InputError(_question(likely, candidates))
    chosen = likely[0]
    if chosen.obstacle:
        raise InputError(_refusal(chosen))
    passed = [c for c in picked if c.is_minor and c is not chosen and (c.size != 1 or c.obstacle)]
    if passed and chosen.origin != SEPARATE_LISTS:
        titles = [_title(c) for c in passed[:_PASSED_OVER_LISTED]]
        if len(passed) > _PASSED_OVER_LISTED:
            titles.append("...")
        remark = f"passed over: {'; '.join(titles)}"
        return replace(chosen, remarks=(*chosen.remarks, remark))
    return chosen


def _likeliest(candidates: list[Candidate]) -> list[Candidate]:
    if major := [c for c in candidates if not c.is_minor]:
        return major
    if readable := [c for c in candidates if not c.obstacle]:
        return readable
    return list(candidates)


def _unreadable_siblings(likely: list[Candidate], picked: list[Candidate]) -> list[Candidate]:
    """Find the lists such as B3 = {x} beside B1 and B2. Without one, the rest are another table."""
    series = {(c.scope, _stem(c)) for c in likely}
    return [
        c
        for c in picked
        if c.is_minor and c.obstacle not in ("", FILLED_LATER.reason)
        if c.size or (len(likely) > 1 and c.line and not (c.is_named and c.name == _stem(c)))
        if (c.scope, _stem(c)) in series and all(c is not other for other in likely)
    ]


def _unreadable_rivals(likely: list[Candidate], picked: list[Candidate]) -> list[Candidate]:
    """Find the lists that cannot be read, and may be meant rather than any that can.

    A list of channels, say, must not stand in for the hops that are made from it.
    """
    best = max(c.mark for c in likely)
    return [
        c
        for c in picked
        if c.obstacle and all(c is not other for other in likely)
        if (c.mark is Mark.HOPS and best is not Mark.HOPS)
        or (c.remedy is Remedy.UNQUOTING and not best)
    ]


def _refusal(candidate: Candidate) -> str:
    """Where the table is, why it cannot be read, and what to do about that."""
    message = candidate.obstacle
    if candidate.name or candidate.line or candidate.sheet:
        message = f"{_title(candidate)}: {message}"
    if candidate.remedy is Remedy.PRINTING:
        message += f". {PRINT_IT}"
    if candidate.remedy is Remedy.WRITING_OUT:
        message += ". Give pcdp a copy with only the lists, written out in plain numbers"
    return message


def _numbered(candidates: list[Candidate]) -> list[Candidate]:
    """Lists that share both a name and a line get numbers, so that an option can pick each."""
    seen: Counter[tuple[str, int, str]] = Counter()
    totals = Counter((c.full_name, c.line, c.sheet) for c in candidates)
    result = []
    for candidate in candidates:
        key = candidate.full_name, candidate.line, candidate.sheet
        seen[key] += 1
        if totals[key] > 1:
            candidate = replace(candidate, name=f"{candidate.name}~{seen[key]}")
        result.append(candidate)
    return result


def _named(candidates: list[Candidate], name: str) -> list[Candidate]:
    """A name may leave out the scopes around it and, if nothing else fits, differ in case."""
    name = name.strip().replace("::", ".")
    for wanted, spell in ((name, str), (name.lower(), str.lower)):
        ending = re.compile(rf"(^|\.){re.escape(wanted)}(~\d+)?$")
        if matches := [c for c in candidates if ending.search(spell(c.full_name))]:
            return [c for c in matches if c.full_name == name and "." in name] or matches
    return []


def _picked(candidates: list[Candidate], hints: Hints) -> list[Candidate]:
    picked = candidates
    if hints.name and any(c.name or (c.is_minor and c.size > 1 and c.line) for c in picked):
        picked = _named(picked, hints.name)
    if hints.sheet and any(c.sheet for c in picked):
        picked = [c for c in picked if c.sheet.lower() == hints.sheet.lower()]
    if hints.line and any(c.line for c in picked):
        around = [c for c in picked if c.line <= hints.line <= c.last_line]
        picked = [c for c in picked if c.line == hints.line] or around[-1:]
    if not picked:
        asked = {"named": hints.name, "on sheet": hints.sheet, "on line": hints.line}
        wanted = " ".join(f"{words} {value!r}" for words, value in asked.items() if value)
        raise InputError(
            f"there is no list {wanted}, only these:{_listing(candidates, candidates)}"
        )
    return picked


def _as_one(likely: list[Candidate], picked: list[Candidate], hints: Hints) -> list[Candidate]:
    """Copies of one table, or the blocks or sequences of one table in a list each."""
    first = likely[0]
    if any(c.obstacle or c.macros != first.macros for c in likely):
        return []
    is_copied = len(likely) > 1 and all(c.rows == first.rows for c in likely)
    if is_copied and not hints.wants_rows and _stem(first):
        # One of them may be changed later, and that must be said.
        one = max(likely, key=lambda copy: (copy.mark, bool(copy.remarks)))
        return [
            replace(_with_notes_of(likely, one), copies=tuple(c for c in likely if c is not one))
        ]
    stems = {_stem(c) for c in likely}
    # A block of one point looks like no table by itself.
    parts = [
        c
        for c in picked
        if not c.obstacle and (_stem(c) in stems or (c.size == 1 and len(likely) > 1 and _stem(c)))
    ]
    is_repeated = len({c.name.partition("~")[0] for c in parts}) < len(parts) and stems != {""}
    is_mixed = any(c.shape != "list" or c.scope != first.scope for c in parts)
    if is_repeated or is_mixed or len(parts) < 2:
        return []
    if sum(c.size for c in parts) > MAX_LENGTH:
        raise InputError(f"the lists of the file cannot be one table: {TOO_LARGE}")
    rows = [c.rows[0] for c in parts]
    is_series = len(stems) == 1
    if not (
        (hints.wants_rows and (is_series or hints.layout == "blocks"))
        or (hints.layout == "set" and len(set(map(len, rows))) == 1)
        or is_partition(rows)
        or (is_series and resembles_blocks(rows))
    ):
        return []
    names = ", ".join(c.name for c in parts[:8] if c.is_named)
    taken = [f"the lists {names} were taken together. --name picks one"] if names else []
    whole = Candidate(rows, "lists", SEPARATE_LISTS, line=first.line, remarks=tuple(taken))
    whole = _with_notes_of([whole, *parts], whole)
    return [replace(whole, parts=tuple(parts), is_unordered=any(c.is_unordered for c in parts))]


def _with_notes_of(lists: list[Candidate], table: Candidate) -> Candidate:
    """Give a table the remarks on all the lists that it stands for, and any change to them."""
    return replace(
        table,
        remarks=tuple(dict.fromkeys(remark for c in lists for remark in c.remarks)),
        certain_change=next((c.certain_change for c in lists if c.certain_change), ""),
    )


def _stem(candidate: Candidate) -> str:
    return re.sub(r"[~_\d\[\]()]+$", "", candidate.name)


def _title(candidate: Candidate) -> str:
    if candidate.sheet:
        return f"sheet {candidate.sheet!r}"
    name = candidate.full_name if candidate.is_named else "the list"
    name = one_line(name[:_LONGEST_NAME])
    return f"{name}, line {candidate.line}" if candidate.line else name


def _option(candidate: Candidate, candidates: list[Candidate]) -> str:
    if candidate.sheet:
        return f"--sheet {shlex.quote(candidate.sheet)}"
    if not candidate.name:
        return f"--line {candidate.line}"
    for name in candidate.name, candidate.full_name:
        if len(_named(candidates, name)) == 1:
            return f"--name {shlex.quote(name)}"
    if sum(c.line == candidate.line for c in candidates) == 1:
        return f"--line {candidate.line}"
    return f"--line {candidate.line} --name {shlex.quote(candidate.full_name)}"


def _listing(offered: list[Candidate], candidates: list[Candidate]) -> str:
    """List the readable ones first, and of those the likeliest. The longest is never left out."""

    def summary(c: Candidate) -> str:
        if c.obstacle:
            return c.obstacle
        return f"{c.size} values in {len(c.rows)} rows" if len(c.rows) > 1 else f"{c.size} values"

    ranked = sorted(offered, key=lambda c: (c.is_minor, -c.mark, -c.size))
    readable = [c for c in ranked if not c.obstacle]
    shown = readable[:_LISTED]
    if (longest := max(readable, key=lambda c: c.size, default=None)) and longest not in shown:
        shown[-1] = longest
    shown += [c for c in ranked if c.obstacle][:_UNREADABLE_LISTED]
    lines = [f"  {_option(c, candidates)}    ({_title(c)}: {summary(c)})" for c in shown]
    if len(offered) > len(shown):
        lines.append(f"  and {len(offered) - len(shown)} more")
    if any(c.remedy is Remedy.PRINTING for c in shown):
        lines.append(f"For one that cannot be read: {PRINT_IT[0].lower()}{PRINT_IT[1:]}")
    return "".join(f"\n{line}" for line in lines)


def _question(likely: list[Candidate], candidates: list[Candidate]) -> str:
    macros = tuple(dict.fromkeys(macro for c in likely for macro in c.macros))
    if macros and len({c.full_name for c in likely}) == 1:
        return f"{likely[0].name} {ask_about(macros)}. Or pick one:{_listing(likely, candidates)}"
    unreadable = [c for c in likely if c.obstacle]
    if unreadable and not any(c.is_named or c.sheet or c.scope for c in likely):  # blocks, likely
        return _refusal(unreadable[0])
    if len(unreadable) == len(likely):
        return f"no list in the file can be read:{_listing(likely, candidates)}"
    return f"the file has several tables. Pick one:{_listing(likely, candidates)}"
