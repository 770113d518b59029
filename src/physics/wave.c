#include "physics/wave.h"

#include <math.h>

enum { MOST_TONES = 2 * (PACKET_MOST_L + 7), MOST_ORDERS = PACKET_MOST_L + 3, FALL_STEPS = 48 };

bool pulse_check(const Pulse *pulse, Error *error) {
    const char *name = pulse->shape == WAVE_PULSE ? "pulse" : "packet";
    if (pulse->shape >= WAVE_SHAPES)
        return FAIL(error, "a wave has an unknown shape");
    if (!isfinite(cabs(pulse->amplitude) + pulse->start + pulse->phase +
                  pulse->omega * pulse->duration) ||
        !(pulse->duration > 0))
        return FAIL(error, "a %s needs a finite amplitude and start, and a positive duration",
                    name);
    if (pulse->l < 2 || pulse->m < -pulse->l || pulse->m > pulse->l)
        return FAIL(error, "a %s needs l >= 2 and |m| <= l, got l = %d and m = %d", name, pulse->l,
                    pulse->m);
    return pulse->shape == WAVE_PULSE || pulse->l <= PACKET_MOST_L ||
           FAIL(error, "a packet's l must be at most %d, got %d", PACKET_MOST_L, pulse->l);
}

double complex pulse_at(const Pulse *pulse, double s) {
    const double x = (s - pulse->start) / pulse->duration;
    if (x <= 0 || x >= 1)
        return 0;
    return pulse->amplitude * pow(sin(M_PI * x), 8) * sqrt(32 * M_PI / 15) *
           cos(pulse->omega * pulse->duration * (x - 0.5) + pulse->phase);
}

/* F as the sum of weight exp(i frequency t), with t counted from the packet's middle. The unit of
 * time is one over the largest frequency, so that no power overflows. */
typedef struct {
    int count;
    double unit;
    double frequency[MOST_TONES];
    double complex weight[MOST_TONES];
} Tones;

static double sinc(double x) {
    return x == 0 ? 1 : sin(x) / x;
}

/* The integral of |F^(order)|^2 over a duration. */
static double square_integral(const Tones *tones, int order, double duration) {
    double complex rate[MOST_TONES];
    double sum = 0;
    for (int j = 0; j < tones->count; j++) {
        rate[j] = tones->weight[j] * pow(tones->frequency[j], order);
        for (int k = 0; k <= j; k++)
            sum += (k < j ? 2 : 1) * creal(rate[j] * conj(rate[k])) *
                   sinc((tones->frequency[j] - tones->frequency[k]) * duration / 2);
    }
    return sum * duration;
}

/* They are scaled so that F^(l) is the strain, whose energy is the integral of |dh/dv|^2 / 16 pi.
 */
static Tones packet_tones(const Pulse *packet) {
    const int power = packet->l + 6, senses = packet->shape == WAVE_CIRCULAR_PACKET ? 1 : 2;
    Tones tones = {.unit = 1 / (fabs(packet->omega) + power * M_PI / packet->duration)};
    for (int sense = 0; sense < senses; sense++) {
        const double sign = sense ? 1 : -1;
        double binomial = 1;
        for (int k = 0; k <= power; k++, tones.count++) {
            tones.frequency[tones.count] =
                tones.unit * (sign * packet->omega + (power - 2 * k) * M_PI / packet->duration);
            tones.weight[tones.count] = binomial * cexp(I * sign * packet->phase);
            binomial *= (power - k) / (k + 1.0);
        }
    }
    const double square = square_integral(&tones, packet->l + 1, packet->duration / tones.unit);
    for (int j = 0; j < tones.count; j++)
        tones.weight[j] *= packet->amplitude * sqrt(16 * M_PI * tones.unit / square);
    return tones;
}

/* F and its derivatives up to the order l + 2. Returns their unit of time, or 0 outside the packet.
 */
static double derivatives(const Pulse *packet, double v, double complex F[MOST_ORDERS]) {
    const double t = v - packet->start - packet->duration / 2;
    if (!(fabs(t) < packet->duration / 2))
        return 0;
    const Tones tones = packet_tones(packet);
    for (int j = 0; j < tones.count; j++) {
        double complex term = tones.weight[j] * cexp(I * tones.frequency[j] * t / tones.unit);
        for (int order = 0; order <= packet->l + 2; order++, term *= I * tones.frequency[j])
            F[order] += term;
    }
    return tones.unit;
}

double complex packet_strain(const Pulse *packet, double v) {
    double complex F[MOST_ORDERS] = {0};
    derivatives(packet, v, F);
    return F[packet->l];
}

double complex packet_transform(const Pulse *packet, double omega) {
    const Tones tones = packet_tones(packet);
    double complex sum = 0;
    for (int j = 0; j < tones.count; j++)
        sum += tones.weight[j] * pow(tones.frequency[j], packet->l + 1) *
               sinc((tones.frequency[j] / tones.unit + omega) * packet->duration / 2);
    return sum * packet->duration / tones.unit *
           cexp(I * (M_PI_2 * (packet->l + 1) + omega * (packet->start + packet->duration / 2)));
}

/* Teukolsky's equation in ingoing coordinates gives r psi_0 = the sum of a_k(v) / r^k, with
 *
 *     2 (k + 1) da_(k+1)/dv = (k (k - 3) - (l + 2)(l - 1)) a_k - 2 mass (k - 2)(k - 4) a_(k-1).
 *
 * From a_0 = F^(l+2) the sum ends at F itself in flat space. With a mass it goes on in integrals of
 * F, which are smaller by mass omega / (omega r)^(l+3), and are left out. `now[j]` is the part of
 * a_k / r^k that goes with F^(l+2-j). */
static double complex ingoing_series(int l, const double complex F[], double mass, double r) {
    double before[MOST_ORDERS] = {0}, now[MOST_ORDERS] = {1};
    double complex sum = F[l + 2];
    for (int k = 0; k < 2 * (l + 2); k++)
        for (int j = l + 2; j >= 0; j--) {
            const double source = j == 0 ? 0
                                         : (k * (k - 3) - (l + 2) * (l - 1)) * now[j - 1] -
                                               2 * mass / r * (k - 2) * (k - 4) * before[j - 1];
            before[j] = now[j];
            now[j] = source / (2 * (k + 1) * r);
            sum += now[j] * F[l + 2 - j];
        }
    return sum;
}

double complex packet_psi0(const Pulse *packet, double mass, double a, FarPlace place) {
    double complex F[MOST_ORDERS] = {0};
    const double unit = derivatives(packet, place.v, F), r = place.r;
    if (unit == 0)
        return 0;
    const int l = packet->l;
    /* The one term of first order in a that changes the wave's size, and not just its phase. */
    const double complex spin = I * a * packet->m * (1 - 2.0 / (l * (l + 1))) * F[l + 1] * unit;
    return -pow(place.dv_dtau / unit, 2) / (r * pow(place.Theta, 3)) *
           (ingoing_series(l, F, mass / unit, r / unit) + spin / (r * r));
}

typedef struct {
    double r, rate, v;
} Fall;

/* A conformal geodesic has a constant acceleration A, so its energy per mass is K = K_0 + A (r -
 * r_0). Then r'' = A K - mass / r^2, and v' = (K + r') / (1 - 2 mass / r). */
static Fall fall_rate(const FarEnd *end, double A, Fall x) {
    const double K =
        sqrt(1 - 2 * end->mass / end->radius + end->rate * end->rate) + A * (x.r - end->radius);
    return (Fall){x.rate, A * K - end->mass / (x.r * x.r),
                  (K + x.rate) / (1 - 2 * end->mass / x.r)};
}

static Fall fall_add(Fall x, double dt, Fall rate) {
    return (Fall){x.r + dt * rate.r, x.rate + dt * rate.rate, x.v + dt * rate.v};
}

/* It integrates from s = 0 each time, so that a run has no state to keep. */
FarPlace far_end_at(const FarEnd *end, const Gauge *gauge, double s) {
    const double A = -gauge->h[0], Theta = gauge_after(gauge, s).Theta;
    const double plain = 2 * s / (2 * gauge->Theta + gauge->z * s);
    const double x = sqrt(dot(gauge->h, gauge->h)) * plain / 2;
    if (!(Theta > 0 && plain >= 0 && x < 1))
        return (FarPlace){.r = INFINITY, .v = INFINITY};
    const double tau = x > 0 ? plain * atanh(x) / x : plain; /* the integral of ds / Theta */
    const double dt = tau / FALL_STEPS;
    Fall at = {end->radius, end->rate, 0};
    for (int step = 0; step < FALL_STEPS; step++) {
        static const double reach[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
        Fall stage = at, next = at;
        for (int k = 0; k < 4; k++) {
            const Fall rate = fall_rate(end, A, stage);
            next = fall_add(next, dt * weight[k] / 6, rate);
            stage = fall_add(at, dt * reach[k], rate);
        }
        at = next;
    }
    return (FarPlace){at.r, at.v, fall_rate(end, A, at).v, Theta};
}
