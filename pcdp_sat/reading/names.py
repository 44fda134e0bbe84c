"""Whether a name or a heading speaks of hops. It goes by whole words, so `chopper` does not."""

import re
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise

_WORD = re.compile(r"FHSS|[kKMG]Hz|[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z]+|[A-Z]|[^\W\d_A-Za-z]+")
_CONTAINER = re.compile(
    "(table|tab|tbl|list|map|set|seq|sequence|pattern|order|plan|data|array|value|lut)s?"
)
_CHANNEL = "(ch|chn|chan|channel|freq|frequency|frequencie|symbol|carrier)s?"
_OF_HOPS = re.compile(rf"(freq)?(hops?|hopping|fhss)({_CHANNEL})?({_CONTAINER.pattern})?")
_OF_CHANNELS = re.compile(rf"{_CHANNEL}({_CONTAINER.pattern}|no|nr|num|id)?")
_UNIT = re.compile("[kmg]?hz")
_BESIDE_A_UNIT = {"f", "fc", "rf", "tx", "rx", "lo", "center", "centre", "in"}
_SINGULAR = re.compile("hop|hopping|fhss|ch|chn|chan|channel|freq|frequency|symbol|carrier")
_SAME_THING = re.compile(
    rf".{{1,2}}|num|numbers?|ids?|idx|index|indices|used|{_UNIT.pattern}"
    rf"|{_CONTAINER.pattern}|{_OF_CHANNELS.pattern}|{_OF_HOPS.pattern}"
)
"""What may follow "hop" or "channel". Any other word is what the name is of, as in hop_delay."""
_OTHER_THING = re.compile(
    "(count|len|length|size|time|dwell|delay|ms|gain|power|dbm|rssi|bandwidth|bw|width|mask|name"
    "|pin|to|per|adc|dac|dma|pwm|gpio|led|buzzer|tone|note|audio|midi|clock|cpu|sample"
    "|bad|blocked|banned|excluded|forbidden|unused|disabled|jammed|reserved|avoid|skip)s?"
)
"""These rule a name out wherever they stand, as in adc_channels and hops_to_gateway."""
_NUMBER_OF = ("n", "nb", "num", "number", "max", "min")
_OWN_NAMES = ("sequence", "sequences", "blocks")


class Mark(IntEnum):
    """How plainly a name says that its list is the hop table."""

    NONE = 0
    CHANNELS = 1
    """It may be the table, or the list of channels from which that is made."""
    HOPS = 2


@lru_cache(maxsize=1 << 12)
def mark_of(name: str) -> Mark:
    """Tell what a variable's name, a path of keys or a column's heading speaks of.

    >>> [mark_of(name).name for name in ("hopTable", "FREQ_LIST", "chopper_gain", "hop_delay_ms")]
    ['HOPS', 'CHANNELS', 'NONE', 'NONE']
    """
    owner, _, own = re.sub(r"\.(?![^\W\d])", " ", name).rpartition(".")
    words = [word.lower() for word in _WORD.findall(own)]
    if _is_of_something_else(words):
        return Mark.NONE
    if any(map(_OF_HOPS.fullmatch, words)):
        return Mark.HOPS
    others = {word for word in words if not _UNIT.fullmatch(word)}
    is_frequency = len(others) < len(set(words)) and others <= _BESIDE_A_UNIT
    if is_frequency or any(map(_OF_CHANNELS.fullmatch, words)) or " ".join(words) in _OWN_NAMES:
        return Mark.CHANNELS
    # In hopping.table, the last name says only that there is a list.
    is_bare = all(map(_CONTAINER.fullmatch, words))
    return mark_of(owner) if owner and is_bare else Mark.NONE


def _is_of_something_else(words: list[str]) -> bool:
    is_compound = any(
        _SINGULAR.fullmatch(word) and not _SAME_THING.fullmatch(following)
        for word, following in pairwise(words)
    )
    is_number_of = len(words) > 1 and words[0] in _NUMBER_OF
    return is_compound or is_number_of or any(map(_OTHER_THING.fullmatch, words))
