/* The waves that the solver evaluates itself. docs/reference/packets.md derives the packet's. */
#ifndef GCFE_PHYSICS_WAVE_H
#define GCFE_PHYSICS_WAVE_H

#include "base/error.h"
#include "physics/fields.h"

typedef enum { WAVE_PULSE, WAVE_PACKET, WAVE_CIRCULAR_PACKET, WAVE_SHAPES } WaveShape;

enum { PACKET_MOST_L = 24 };

/* One term of a wave: a function of time, times the harmonic (l, m) with the spin weight of the
 * side's incoming light mode. With x = (time - start) / duration in [0, 1], its carrier is the
 * cosine of omega duration (x - 1/2) + phase, or for a circular packet exp(-i times that).
 *
 * A pulse is that light mode against s: amplitude sqrt(32 pi / 15) sin^8(pi x) carrier.
 *
 * A packet is the strain r h far away, against the advanced time v. It is the l-th derivative of
 * F = sin^(l + 6)(pi x) carrier, scaled so that its energy is |amplitude|^2. */
typedef struct {
    double complex amplitude;
    double start, duration;
    int l, m;
    double omega, phase;
    WaveShape shape;
} Pulse;

bool pulse_check(const Pulse *pulse, Error *error);

double complex pulse_at(const Pulse *pulse, double s);

double complex packet_strain(const Pulse *packet, double v);

/* The integral of the strain's rate times exp(i omega v). */
double complex packet_transform(const Pulse *packet, double omega);

/* The sphere on which the right end starts, as if it were round and in Schwarzschild's space-time.
 */
typedef struct {
    double radius, rate; /* r, and dr/dtau */
    double mass;
} FarEnd;

/* Where a curve of that sphere has got to. v is zero at s = 0, and infinite from scri on. */
typedef struct {
    double r, v;
    double dv_dtau, Theta;
} FarPlace;

/* `gauge` is the curve's at s = 0. */
FarPlace far_end_at(const FarEnd *end, const Gauge *gauge, double s);

/* The packet's psi_0 there. `a` is the hole's spin if psi_0 is counted from a type D field, which
 * refers it to the principal null directions, and else 0. */
double complex packet_psi0(const Pulse *packet, double mass, double a, FarPlace place);

#endif
