// optimal: (7, 7, 1)-set of 3
// lower bound 1: at least 42 ordered pairs of slots share a channel, over 60 shifts of pairs of sequences
// derivation: (7, 7, 1)-set of 3: dropping sequences
//   - (7, 7, 1)-set of 6: multiples of t
// pcdp format_version=1 kind=set n=7 m=7 count=3 index=1 status=optimal lower_bound=1 bound_argument=peng-fan
#ifndef PCDP_HOPS_8C01B04D_H
#define PCDP_HOPS_8C01B04D_H

#include <stdint.h>

#define HOPS_COUNT 3
#define HOPS_LENGTH 7

static const uint8_t hops[HOPS_COUNT][HOPS_LENGTH] = {
    {0, 1, 2, 3, 4, 5, 6},
    {0, 2, 4, 6, 1, 3, 5},
    {0, 3, 6, 2, 5, 1, 4}
};

#endif
