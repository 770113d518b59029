#include "grid/transfer.h"

#include "base/memory.h"
#include "grid/range.h"
#include "grid/series.h"
#include "grid/sphere.h"

#include <math.h>
#include <stdlib.h>

static void weigh_theta(int from, int to, int odd, double *weights) {
    for (int degree = odd; degree < int_min(from, to) + odd; degree++) {
        const double norm = (degree % from ? 2.0 : 1.0) / from, shift = odd * M_PI_2;
        for (int i = 0; i < to; i++) {
            const double there = norm * cos(degree * series_theta(to, i) - shift);
            for (int j = 0; j < from; j++)
                weights[i * from + j] += there * cos(degree * series_theta(from, j) - shift);
        }
    }
}

static void weigh_phi(int from, int to, int odd, double *weights) {
    for (int m = odd; m <= sphere_largest_m(int_min(from, to)); m += 2)
        for (int i = 0; i < to; i++)
            for (int k = 0; k < from; k++)
                weights[i * from + k] +=
                    (m ? 2.0 : 1.0) / from * cos(m * (series_phi(to, i) - series_phi(from, k)));
}

bool transfer_open(Transfer *transfer, Directions from, Directions to, Error *error) {
    const size_t thetas = (size_t)from.ntheta * to.ntheta, phis = (size_t)from.nphi * to.nphi;
    double *memory = memory_zeros(2 * (thetas + phis) + (size_t)from.nphi, sizeof *memory, error);
    *transfer = (Transfer){.from = from, .to = to, .by_theta = memory};
    if (!memory)
        return false;
    transfer->by_phi = memory + 2 * thetas;
    transfer->scratch = transfer->by_phi + 2 * phis;
    for (int odd = 0; odd < 2; odd++) {
        weigh_theta(from.ntheta, to.ntheta, odd, transfer->by_theta + odd * thetas);
        weigh_phi(from.nphi, to.nphi, odd, transfer->by_phi + odd * phis);
    }
    return true;
}

void transfer_close(const Transfer *transfer) {
    free(transfer->by_theta);
}

static double weighted(const double *weights, const double *values, int count, size_t stride) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights[i] * values[i * stride];
    return sum;
}

/* The Fourier modes of odd m have the other parity in theta. */
void transfer_field(const Transfer *transfer, bool odd, bool antipodes, const double *from,
                    double *to, size_t stride) {
    const Directions a = transfer->from, b = transfer->to;
    const bool same = !antipodes && a.ntheta == b.ntheta && a.nphi == b.nphi;
    for (size_t p = 0; p < (size_t)b.ntheta * b.nphi; p++)
        to[p * stride] = same ? from[p * stride] : 0;
    for (size_t odd_m = 0; odd_m < 2 && !same; odd_m++)
        for (size_t j = 0; j < (size_t)b.ntheta; j++) {
            const double *row =
                transfer->by_theta + ((size_t)(odd != odd_m) * b.ntheta + j) * a.ntheta;
            for (size_t k = 0; k < (size_t)a.nphi; k++)
                transfer->scratch[k] =
                    weighted(row, from + k * a.ntheta * stride, a.ntheta, stride);
            for (size_t k = 0; k < (size_t)b.nphi; k++)
                to[(k * b.ntheta + (antipodes ? b.ntheta - 1 - j : j)) * stride] +=
                    (antipodes && odd_m ? -1 : 1) *
                    weighted(transfer->by_phi + (odd_m * b.nphi + k) * a.nphi, transfer->scratch,
                             a.nphi, 1);
        }
}
