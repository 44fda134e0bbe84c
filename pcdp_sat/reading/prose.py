"""The status and the figures in the comments above a stamp.

The stamp is the claim, so these comments may be reworded or removed. What is recognised here must
only not contradict it. The first release had no status and no bound in its stamps, and neither
release stamped a run with no design. For those files, this is all that tells what they claim.
"""

import re

from pcdp_sat.designs.records import Record
from pcdp_sat.reading.text import parse_number

_STATUSES = "optimal|found|impossible|unknown"
OUTCOME = rf"(?P<status>{_STATUSES}): (?:\(\d|no design |no system |extendible )"
"""How an answer begins: its status, and then a design or the lack of one."""
_SUBJECT = rf"(?:{_STATUSES}|valid|derivation): "
_NOTATIONS = (
    r"\((?P<n>\d+), ?(?P<profile>\[[\d^ ]*\]), ?(?P<index>\d+)\)-(?:PCDP|DSS)"
    r"(?: of redundancy (?P<redundancy>\d+))?",
    r"\((?P<n>\d+), ?(?P<m>\d+), ?(?P<derived_index>\d+)\)-PCDP",
    r"\((?P<n>\d+), ?(?P<channels_used>\d+), ?(?P<index>\d+)\)-set of (?P<count>\d+)",
    r"\((?P<n>\d+),(?P<rows>\d+),(?P<times>\d+)(?:;(?P<hole>\d+))?\)-(?P<kind>[CH]DM)",
    r"extendible (?P<kind>PDM)\((?P<n>\d+)\)",
    r"no design for n = (?P<n>\d+), m = (?P<m>\d+)(?:, count = (?P<count>\d+))?"
    r"(?:, index <= (?P<wanted_index>\d+)[ \t]*$)?",
)
_LINES = (
    OUTCOME,
    # These claim so much that they count without a design. A user's note may well begin "found".
    r"(?P<status>optimal|impossible)[ \t]*(?:[:.,(-]|$)",
    r"(?P<complete>complete|incomplete)[:,]",
    r"lower bound:? (?P<lower_bound>\d+)(?:: (?P<bound_reason>.*)|[ \t]*(?:[:,;(-]|\.?$))",
    r"collisions(?: \([^)\n]*\))?: (?P<collisions>\d+)(?:, for sequence|[ \t]*$)",
    r"collisions cannot be below (?P<collisions_bound>\d+): (?P<collisions_reason>.*)",
    r"index (?P<index>\d+), which cannot be below (?P<lower_bound>\d+)",
    *(_SUBJECT + notation for notation in _NOTATIONS),
)


def with_prose(claims: Record, prose: str) -> Record:
    """Add the lines as `prose`, and what they say as `restated`, a list of (key, value)."""
    restated: list[tuple[str, object]] = []
    for pattern in _LINES:
        for match in re.finditer(f"^{pattern}", prose, re.MULTILINE | re.IGNORECASE):
            restated += ((k, _value(k, word)) for k, word in match.groupdict().items() if word)
    lines = [line.strip() for line in prose.splitlines()]
    return dict(reversed(restated)) | claims | {"restated": restated, "prose": lines}


def _value(key: str, word: str) -> object:
    if key == "complete":
        return word.lower() == "complete"
    if key in ("kind", "status"):
        return word.lower()
    is_text = key in ("bound_reason", "collisions_reason", "profile")
    return word.strip() if is_text else parse_number(word)
