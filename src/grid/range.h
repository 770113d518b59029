/* Half-open ranges of shells, or of a shell's rows. */
#ifndef GCFE_GRID_RANGE_H
#define GCFE_GRID_RANGE_H

#include <stdbool.h>

typedef struct {
    int first, end;
} Range;

static inline int int_min(int a, int b) {
    return a < b ? a : b;
}

static inline int int_max(int a, int b) {
    return a > b ? a : b;
}

static inline int range_size(Range range) {
    return int_max(range.end - range.first, 0);
}

static inline bool range_has(Range range, int i) {
    return i >= range.first && i < range.end;
}

static inline Range range_overlap(Range a, Range b) {
    return (Range){int_max(a.first, b.first), int_min(a.end, b.end)};
}

/* One of `parts` nearly equal pieces. */
static inline Range range_part(Range whole, int part, int parts) {
    const long long size = range_size(whole);
    return (Range){whole.first + (int)(size * part / parts),
                   whole.first + (int)(size * (part + 1) / parts)};
}

#endif
