"""What each method supports. A request outside its scope never reaches it."""

from pcdp_sat.designs.constraints import Balanced, MinGap, Pins, Rounds, Sizes
from pcdp_sat.designs.request import Scope

MAX_SEARCH_LENGTH = 1 << 20
MAX_TABU_LENGTH = 4096

_RADIO = (Sizes, Balanced, MinGap, Pins, Rounds)

# These are right under any constraint, because the verifier drops a design that breaks one.
CONSTRUCTIONS = Scope(None)
ATLAS = Scope(None)
EXHAUSTION = Scope(None)

# Every constraint encodes itself.
MODELS = Scope(None, has_every_measure=True)
MODELS_ON_DRAWN_GROUPS = Scope((Balanced,))

TABU = Scope((Sizes, Balanced))
SPLITTING = Scope((Sizes, Balanced))
BATCH_DESCENT = Scope((Sizes, Balanced, MinGap, Pins))
FIRST_TABLE = Scope(_RADIO, has_every_measure=True)
WALKERS = Scope(_RADIO)
SET_SEARCH = Scope(_RADIO)
MEASURE_SEARCH = Scope(_RADIO, has_every_measure=True)
REPAIR = Scope(_RADIO, has_every_measure=True)
FITTING = Scope(_RADIO)

SHUFFLING = Scope((Sizes, Balanced))
"""Where nothing is asked about which channel comes when, so that the slots may be reordered."""
