/* The angular points of a shell, and the spectral operators on them.
 *
 * A row is the values along theta at one phi, padded to whole vectors by repeating the last. A
 * layer is one real field on the sphere: nphi rows. A complex field is two layers in a row. */
#ifndef GCFE_GRID_SPHERE_H
#define GCFE_GRID_SPHERE_H

#include "base/width.h"

#include <stddef.h>
#include <stdint.h>

enum { LONGEST_ROW = 1024 };
enum { BATCH_ROWS = 6 }; /* go through a matrix together, which spares loads */

/* A set of reflections: in every plane through the axis, and in the equator. */
typedef int Symmetry;
enum { NO_TWIST = 1, EQUATORIAL = 2, ALL_SYMMETRIES = NO_TWIST | EQUATORIAL };

typedef struct Sphere Sphere;
typedef struct fftw_plan_s *Transform;

/* The operators of one vector width. `work` holds sphere->work doubles. */
typedef struct {
    int lanes;

    /* d/dtheta and d/dphi of `count` layers, each even or odd over the poles. In axisymmetry
     * `dphi` is left alone. */
    void (*differentiate)(const Sphere *sphere, int count, const bool *odd, const double *layers,
                          double *dtheta, double *dphi, double *work);

    /* Projects the series of `count` complex fields, whose spin weights fall from `weight` in steps
     * of one, onto their harmonics with l < ntheta, orthogonally in L^2. This removes the modes
     * that are irregular at the poles. */
    void (*project)(const Sphere *sphere, int count, int weight, double *fields, double *work);

    /* ghost(theta, phi) = sign image(pi - theta, phi + pi), for a real field whose vectors lie
     * `stride` vectors apart. `half_turn` is that of grid/ball.h. */
    void (*antipode)(const Sphere *sphere, const double *half_turn, double sign, size_t stride,
                     const double *image, double *ghost);

    /* Makes `count` real fields symmetric: those in `twist` become zero, and the southern half
     * becomes the image of the northern one, negated for those in `odd`. With a stride of 1 they
     * are layers, and else a vector of each lies at every `stride` vectors. */
    void (*symmetrise)(const Sphere *sphere, Symmetry symmetry, uint64_t twist, uint64_t odd,
                       int count, size_t stride, double *fields);

    /* The southern half alone, of the fields in `which`. */
    void (*mirror)(const Sphere *sphere, uint64_t which, uint64_t odd, size_t stride,
                   double *fields);

    /* `differentiate` and `project` for the five components of a symmetric psi. Without twist they
     * need not touch the imaginary parts. With the equatorial mirror the first may fill, and the
     * second reads, just the first half_pitch of each row. */
    void (*differentiate_symmetric)(const Sphere *sphere, Symmetry symmetry, const double *psi,
                                    double *dtheta, double *dphi, double *work);
    void (*project_symmetric)(const Sphere *sphere, Symmetry symmetry, double *psi, double *work);
} AngularKernel;

DECLARE_WIDTHS(extern const AngularKernel, angular_kernel)

/* The projection of one Fourier mode, in the factors of whichever has the lower rank: it, or what
 * it removes. `probe` takes a row to `rank` numbers, as ntheta columns of rank_pitch, and `shape`
 * has a row for each of them. */
typedef struct {
    bool removes;
    size_t rank, rank_pitch;
    double *probe, *shape;
} Projector;

/* In axisymmetry what is removed has a closed form: shape * (probe . row), once for weight 1 and
 * twice for weight 2. */
typedef struct {
    double *probe, *shape;
} IrregularMode;

/* Operators that are diagonal in the harmonics; spin.h has the raising operator. */
typedef enum {
    RAISE_ZERO,
    UNRAISE_ONE, /* from weight 1 back to 0 */
    UNRAISE_TWO,
    INVERSE_LAPLACIAN,
    SPIN_OPERATORS
} SpinOperator;

struct Sphere {
    int references;
    Width width;
    const AngularKernel *kernel;
    int ntheta, nphi;
    size_t pitch;  /* the length of a row */
    size_t points; /* nphi rows */
    size_t layer;  /* from one layer to the next */
    size_t work;
    double *cot, *cosec; /* a row each */
    double *side;        /* a row: 1 north of the equator, 0 on it, and -1 south of it */
    int64_t *northern;   /* a row: each point, or its image if that is further north */

    /* d/dtheta by parity: FFTW's transforms, or on short rows the matrices that they amount to,
     * which act on the parts that are symmetric and antisymmetric about the equator. */
    Transform analyse[2], synthesise[2];
    size_t half, half_pitch;
    double *folded[2][2];

    Transform phi_forward, phi_backward;
    IrregularMode irregular[3];
    Projector *projectors; /* for nphi > 1, or a band of l; see sphere_projector */
    double *operators;     /* the harmonic tables of spin.c, built on first use */
};

/* Whether differentiate_symmetric reads just the northern half of a mirrored psi. */
static inline bool sphere_needs_north_only(const Sphere *sphere) {
    return sphere->nphi == 1 && sphere->folded[0][0];
}

/* The largest |m| that is kept: the Nyquist mode is not. */
static inline int sphere_largest_m(int nphi) {
    return (nphi - 1) / 2;
}

static inline size_t sphere_point(const Sphere *sphere, int j, int k) {
    return (size_t)k * sphere->pitch + (size_t)j;
}

/* It is the same for (weight, m) and (-weight, -m). */
static inline Projector *sphere_projector(const Sphere *sphere, int weight, int m) {
    return &sphere->projectors[m < 0 ? 5 * -m + 2 - weight : 5 * m + 2 + weight];
}

/* Repeats each row's last value into its padding. */
static inline void sphere_pad(const Sphere *sphere, int rows, double *values) {
    for (int k = 0; k < rows; k++, values += sphere->pitch)
        for (size_t j = (size_t)sphere->ntheta; j < sphere->pitch; j++)
            values[j] = values[sphere->ntheta - 1];
}

/* d/dtheta of one row through FFTW; `work` holds two rows. */
void sphere_transform_derivative(const Sphere *sphere, bool odd, const double *row, double *out,
                                 double *work);

#endif
