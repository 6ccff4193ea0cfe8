// A function of several variables as a short sum of products of functions of one.
#pragma once

#include <stdbool.h>

#define LOW_RANK_AXES 6
#define LOW_RANK_NODES 13 // on an axis, at most
#define LOW_RANK_TERMS 12

typedef struct LowRank {
    int sizes[LOW_RANK_AXES];
    int term_count;
    // A sample's error counts by the product of its nodes' weights.
    double weights[LOW_RANK_AXES][LOW_RANK_NODES];
    double factors[LOW_RANK_AXES][LOW_RANK_NODES][LOW_RANK_TERMS]; // the result
} LowRank;

// The first axis of `samples` is the fastest. They are left times their weights.
void low_rank_fit(LowRank *fit, float *samples);
