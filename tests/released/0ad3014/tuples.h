// read as: one sequence, a hop in each row, from 8 lists named SYNTH
// before: index 2, minimum gap 1, 2 to 2 uses of a channel
// after: index 2, minimum gap 1, 2 to 2 uses of a channel
// optimal: (8, [2^4], 2)-PCDP
// lower bound 2: the blocks hold at least 8 ordered pairs, which share 7 differences
// derivation: (8, 4, 2)-PCDP: the table given
// remark: the channels are the distinct rows, numbered in sorted order: if the last number is the most significant, use --byte-order little
// pcdp format_version=1 kind=pcdp n=8 m=4 index=2 status=optimal lower_bound=2 bound_argument=counting
// pcdp tuples [[225, 64, 0], [225, 192, 0], [226, 192, 0], [227, 64, 0]]
#ifndef PCDP_HOPS_E7D51A7D_H
#define PCDP_HOPS_E7D51A7D_H

#include <stdint.h>

#define HOPS_LENGTH 8

static const uint8_t hops[HOPS_LENGTH][3] = {
    {225, 192, 0},
    {227, 64, 0},
    {225, 64, 0},
    {225, 192, 0},
    {227, 64, 0},
    {226, 192, 0},
    {225, 64, 0},
    {226, 192, 0}
};

#endif
