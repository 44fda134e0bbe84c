// optimal: (12, 12, 1)-set of 3
// collisions (zone 0, neighbours 1): 0
// collisions cannot be below 0: no count is negative
// index 1, which cannot be below 1
// derivation: (12, 12, 1)-set of 3: local search under a symmetry of order 3, seed 0
// pcdp format_version=1 kind=set n=12 m=12 count=3 index=1 status=optimal lower_bound=1 bound_argument=code zone=0 neighbours=1 collisions=0 collisions_bound=0 collisions_argument=code
#ifndef PCDP_HOPS_E10A984D_H
#define PCDP_HOPS_E10A984D_H

#include <stdint.h>

#define HOPS_COUNT 3
#define HOPS_LENGTH 12

static const uint8_t hops[HOPS_COUNT][HOPS_LENGTH] = {
    {11, 10, 1, 0, 0, 7, 1, 4, 5, 3, 10, 2},
    {3, 2, 5, 4, 4, 11, 5, 8, 9, 7, 2, 6},
    {7, 6, 9, 8, 8, 3, 9, 0, 1, 11, 6, 10}
};

#endif
