#include "signal/track.h"

#include "grid/range.h"

#include <math.h>

enum { NODES = 8 };

/* Nodes that are closer than this part of the usual spacing would magnify noise. */
static const double CROWDED = 0.25;

/* The same holds past an end of the data, for nodes closer than this part of the way there. */
static const double OVERREACH = 0.5;

static double time_at(const Track *track, int i) {
    return track->u[(size_t)i * track->u_stride];
}

int track_nearest(const Track *track, int i, double u) {
    while (i > 0 && time_at(track, i - 1) + time_at(track, i) > 2 * u)
        i--;
    while (i + 1 < track->count && time_at(track, i) + time_at(track, i + 1) < 2 * u)
        i++;
    return i;
}

static double least_gap(const Track *track, int i, double u) {
    const int last = track->count - 1;
    const int below = int_max(i - NODES / 2, 0), above = int_min(i + NODES / 2, last);
    const double usual =
        (time_at(track, above) - time_at(track, below)) / int_max(above - below, 1);
    const double outside = fmax(time_at(track, 0) - u, u - time_at(track, last));
    return fmax(CROWDED * usual, OVERREACH * outside);
}

/* The next node past i, in the direction `way`, or -1. */
static int next_node(const Track *track, int i, int way, double gap) {
    for (int j = i + way; j >= 0 && j < track->count; j += way)
        if (fabs(time_at(track, j) - time_at(track, i)) > gap)
            return j;
    return -1;
}

/* The polynomial is the value at node i, plus the weights times the other nodes' differences from
 * it. Returns the number of nodes, of which i is the first. */
static int find_weights(const Track *track, int i, double u, int nodes[NODES],
                        double weights[NODES]) {
    const double gap = least_gap(track, i, u);
    int count = 1;
    nodes[0] = i;
    int below = next_node(track, i, -1, gap), above = next_node(track, i, 1, gap);
    for (; count < NODES && (below >= 0 || above >= 0); count++) {
        const bool down =
            above < 0 || (below >= 0 && time_at(track, below) + time_at(track, above) > 2 * u);
        int *side = down ? &below : &above;
        nodes[count] = *side;
        *side = next_node(track, *side, down ? -1 : 1, gap);
    }
    double offset[NODES];
    for (int a = 0; a < count; a++)
        offset[a] = time_at(track, nodes[a]) - u;
    for (int a = 1; a < count; a++) {
        double top = 1, bottom = 1;
        for (int b = 0; b < count; b++) {
            top *= b == a ? 1 : offset[b];
            bottom *= b == a ? 1 : offset[b] - offset[a];
        }
        weights[a] = top / bottom;
    }
    return count;
}

double complex track_value(const Track *track, int i, double u) {
    int nodes[NODES];
    double weights[NODES];
    const int count = find_weights(track, i, u, nodes, weights);
    const double complex nearest = track->values[(size_t)i * track->stride];
    double complex change = 0;
    for (int a = 1; a < count; a++)
        change += weights[a] * (track->values[(size_t)nodes[a] * track->stride] - nearest);
    return nearest + change;
}

/* Gauss's rule on two points, between each node and the next. */
void track_quadrature(const Track *track, double from, double to, double *weights) {
    for (int i = 0; i + 1 < track->count; i++) {
        const double start = fmax(time_at(track, i), from);
        const double half = (fmin(time_at(track, i + 1), to) - start) / 2;
        for (int side = -1; half > 0 && side <= 1; side += 2) {
            const double u = start + half * (1 + side / sqrt(3));
            int nodes[NODES];
            double own[NODES];
            const int count = find_weights(track, track_nearest(track, i, u), u, nodes, own);
            weights[nodes[0]] += half;
            for (int a = 1; a < count; a++) {
                weights[nodes[a]] += half * own[a];
                weights[nodes[0]] -= half * own[a];
            }
        }
    }
}
