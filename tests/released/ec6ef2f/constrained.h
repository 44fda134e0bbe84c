// optimal: (12, [2^2 8^1], 6)-PCDP
// lower bound 6: the blocks hold at least 60 ordered pairs, which share 11 differences
// derivation: (12, 3, 6)-PCDP: CaDiCaL, seed 0
// pcdp format_version=1 kind=pcdp n=12 m=3 index=6
#ifndef HOPS_H
#define HOPS_H

#include <stdint.h>

#define HOPS_LENGTH 12

static const uint8_t hops[HOPS_LENGTH] = {
    0, 1, 2, 0, 2, 1, 2, 2, 2, 2, 2, 2
};

#endif
