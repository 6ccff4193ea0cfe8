// A weighted median, from a histogram for each cell (Ma, He, Wei, Sun and Wu, 2013). The histograms
// are spread by the fast global smoother (Min, Choi, Lu, Ham, Sohn and Do, 2014): least squares
// along the rows and the columns in turn, which the image's edges hold back.
#include "image/refine/vote.h"

#include "base/memory.h"

#include <stdlib.h>

enum { BINS = 16 };
#define DENSE_REACH 0.009 // of the picture's size

#define OWN_VOTE 0.2f // so that where colour cannot tell, a measurement near an outline stands
#define LIGHT_HOLD 0.0005f
#define NO_VOTE 1e-20f // keeps the sums clear of denormal numbers, which are slow

typedef struct Ballot {
    float bins[BINS];
} Ballot;

typedef struct Poll {
    Grid *grid;
    Ballot *ballots;
    float *carries; // of the elimination, and scratch before and after it
    float lowest, bin_width;
} Poll;

// The bins span all the trusted levels but a few strays.
static void choose_bins(Poll *poll) {
    enum { STEPS = 1024, STEPS_A_LEVEL = 24 };
    const Grid *grid = poll->grid;
    double counts[STEPS] = {0}, total = 0;
    for (size_t at = 0; at < grid->count; at++) {
        if (grid->trust[at] > 0) {
            counts[(int)lesser(grid->levels[at] * STEPS_A_LEVEL, STEPS - 1)] += grid->trust[at];
            total += grid->trust[at];
        }
    }
    int low = 0, high = STEPS - 1;
    double below = counts[low], above = counts[high];
    while (below < total / 2000)
        below += counts[++low];
    while (above < total / 2000)
        above += counts[--high];
    poll->lowest = (float)low / STEPS_A_LEVEL;
    poll->bin_width = (float)(high + 1 - low) / STEPS_A_LEVEL / (BINS - 1);
}

static float bin_of(const Poll *poll, float level) {
    return lesser(greater((level - poll->lowest) / poll->bin_width, 0), BINS - 1.001f);
}

static void add_vote(float *bins, float place, float weight) {
    int bin = (int)place;
    bins[bin] += weight * ((float)bin + 1 - place);
    bins[bin + 1] += weight * (place - (float)bin);
}

static void cast_votes(const Poll *poll) {
    const Grid *grid = poll->grid;
    for (size_t at = 0; at < grid->count; at++) {
        float *bins = poll->ballots[at].bins, trust = grid->trust[at];
        for (int i = 0; i < BINS; i++)
            bins[i] = NO_VOTE;
        float own = grid->is_dense && trust > 0.01f ? OWN_VOTE : 0;
        if (trust > 0)
            add_vote(bins, bin_of(poll, grid->levels[at]), lesser(2 * trust + own, 1));
    }
}

static void blend(float *restrict bins, float keep, const float *restrict other, float take) {
    for (int i = 0; i < BINS; i++)
        bins[i] = bins[i] * keep + other[i] * take;
}

// Thomas's algorithm, for the cells from `first` to `end` in lines whose cells lie `step` apart.
static void smooth_lines(const Poll *poll, const float *ties, float strength, size_t first,
                         size_t end, size_t step) {
    static const Ballot none;
    for (size_t at = first; at < end; at++) {
        bool has_before = at >= first + step;
        float before = has_before ? strength * (ties[at - step] + LEAST_TIE) : 0;
        float after = at + step < end ? strength * (ties[at] + LEAST_TIE) : 0;
        float scale = 1 / (1 + after + (has_before ? before * (1 - poll->carries[at - step]) : 0));
        poll->carries[at] = after * scale;
        blend(poll->ballots[at].bins, scale, has_before ? poll->ballots[at - step].bins : none.bins,
              before * scale);
    }
    for (size_t at = end - step; at-- > first;)
        blend(poll->ballots[at].bins, 1, poll->ballots[at + step].bins, poll->carries[at]);
}

static void spread_votes(const Poll *poll) {
    const Grid *grid = poll->grid;
    size_t width = (size_t)grid->width;
    float reach = grid->is_dense ? (float)grid_cells(grid, DENSE_REACH) : 4 * grid->spacing;
    // Thin things mostly stand, so votes carry farther along the columns.
    float upright = grid->is_dense ? 2 : 4;
    // The second, weaker round takes out the streaks of the first.
    for (int round = 0; round < 2; round++) {
        float strength = reach * reach * (round == 0 ? 1 : 0.25f);
        smooth_lines(poll, grid->down, strength * upright, 0, grid->count, width);
        for (size_t row = 0; row < grid->count; row += width)
            smooth_lines(poll, grid->across, strength, row, row + width, 1);
    }
}

typedef struct Verdict {
    float place;     // among the bins
    float turnout;   // about 1 amid trusted measurements
    float agreement; // the share of the votes that lie near `place`
} Verdict;

static Verdict count_votes(const float *bins) {
    float total = 0;
    for (int i = 0; i < BINS; i++)
        total += bins[i];
    int median = 0;
    for (float below = bins[0]; below < total / 2 && median < BINS - 1;)
        below += bins[++median];
    float lower = median > 0 ? bins[median - 1] : 0,
          upper = median + 1 < BINS ? bins[median + 1] : 0;
    float near = lower + bins[median] + upper;
    return (Verdict){(float)median + (upper - lower) / near, total, near / total};
}

// A guess among sparse samples has a vote, and no more.
static float own_trust(const Grid *grid, size_t at) {
    return grid->is_dense || grid->trust[at] == 1 ? grid->trust[at] : 0;
}

// Votes along a slope, such as the road's, lean toward its larger part, but fill all the bins
// between. Across an outline they leave a valley.
static bool bears_out(const Poll *poll, const float *bins, Verdict verdict, float level) {
    bool is_dense = poll->grid->is_dense;
    float place = (level - poll->lowest) / poll->bin_width;
    if (fabsf(place - verdict.place) < 0.15f / poll->bin_width + 0.25f)
        return true;
    int own = (int)(bin_of(poll, level) + 0.5f), median = (int)(verdict.place + 0.5f);
    bool is_slope =
        bins[own] > (is_dense ? 0.15f : 0.02f) * verdict.turnout && (own != median || !is_dense);
    for (int bin = own; is_slope && bin != median; bin += own < median ? 1 : -1)
        is_slope = bins[bin] > 0.6f * bins[own];
    return is_slope;
}

// `nearest` holds each cell's own measurement, or else the nearest one.
static void judge(const Poll *poll, const float *nearest) {
    Grid *grid = poll->grid;
    for (size_t at = 0; at < grid->count; at++) {
        float trust = own_trust(grid, at);
        // Matching is noisier the farther it sees, so there it is smoothed more.
        float precision = lesser(greater(nearest[at] / 1.5f - 1, 0.05f), 1);
        float hold = grid->is_dense ? LIGHT_HOLD + 0.02f * trust * precision : 1;
        if (grid->sky[at] || (grid->is_dense && trust == 1)) {
            grid->trust[at] = grid->sky[at] ? 0 : hold;
            continue;
        }
        const float *bins = poll->ballots[at].bins;
        Verdict verdict = count_votes(bins);
        float voted = poll->lowest + verdict.place * poll->bin_width;
        // A laser that is mounted apart sees past near things, but never finds one that is not
        // there.
        bool stays = (!grid->is_dense && trust == 1 && nearest[at] > voted) ||
                     (isfinite(nearest[at]) && bears_out(poll, bins, verdict, nearest[at]));
        float turnout = lesser(verdict.turnout / grid_density(grid) * 8, 1);
        grid->levels[at] = stays ? nearest[at] : voted;
        grid->trust[at] = stays && trust > 0 ? hold
                          : turnout < 0.05f  ? 0
                                             : LIGHT_HOLD * turnout * verdict.agreement;
    }
}

bool vote_on_levels(Grid *grid, Error *error) {
    Poll poll = {grid, memory_new(grid->count, sizeof(Ballot), error)};
    poll.carries = poll.ballots ? memory_new(grid->count, sizeof(float), error) : NULL;
    bool ok = poll.carries != NULL;
    if (ok) {
        choose_bins(&poll);
        cast_votes(&poll);
        spread_votes(&poll);
        DepthMap nearest = {(uint32_t)grid->width, (uint32_t)grid->height, poll.carries};
        for (size_t at = 0; at < grid->count; at++)
            nearest.values[at] = own_trust(grid, at) > 0 ? grid->levels[at] : NAN;
        ok = depth_fill_holes(&nearest, error);
    }
    if (ok)
        judge(&poll, poll.carries);
    free(poll.carries);
    free(poll.ballots);
    return ok;
}
