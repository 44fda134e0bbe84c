// optimal: (12, [3^4], 3)-PCDP
// lower bound 3: the blocks hold at least 24 ordered pairs, which share 9 differences
// derivation: (12, 4, 3)-PCDP: local search, seed 0
// pcdp format_version=1 kind=pcdp n=12 m=4 index=3 status=optimal wanted_index=8 lower_bound=3 bound_argument=counting
// pcdp constraints {"channels": [10, 20, 30, 40], "min_gap": 10, "pins": [[0, 20]], "rounds":
// true}
#ifndef PCDP_HOPS_D912E0FA_H
#define PCDP_HOPS_D912E0FA_H

#include <stdint.h>

#define HOPS_LENGTH 12

static const uint8_t hops[HOPS_LENGTH] = {
    20, 10, 30, 40, 20, 30, 40, 10, 40, 20, 30, 10
};

#endif
