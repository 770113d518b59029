#include "scri/bondi.h"

#include "grid/series.h"
#include "grid/unit_sphere.h"
#include "scri/cut.h"
#include "signal/angular_momentum.h"
#include "signal/row.h"

#include <stdlib.h>
#include <string.h>

enum { CUT_FIELDS = UNIT_SPHERE_FIELDS + 15 };

typedef struct {
    const Sim *sim;
    Spin spin;
    Point *points;
    CutFrame *frames;
    UnitSphere map;
    Field by_theta, by_phi; /* scratch */
    Field Omega, ds_du, aspect, shear, news, psi4;
} Cut;

static void cut_close(const Cut *cut) {
    spin_close(&cut->spin);
    free(cut->points);
    free(cut->frames);
}

bool sim_has_bondi(const Sim *sim, Error *error) {
    return sim->options.lambda == 0 ||
           FAIL(error, "scri is null only for lambda = 0, and these data have lambda = %g%s",
                sim->options.lambda,
                sim->options.lambda < 0 ? "; gcfe.anti_de_sitter has a grid that ends on its scri"
                                        : "");
}

/* Finds the cut, its tetrad, and the map as it was stored. Close it even if this fails. */
static bool cut_open(const Sim *sim, Cut *cut, Error *error) {
    *cut = (Cut){.sim = sim, .points = sim_has_bondi(sim, error) ? cut_points(sim, error) : NULL};
    if (!cut->points || !spin_open(&cut->spin, sim->sphere, CUT_FIELDS, error))
        return false;
    cut->frames = memory_blank((size_t)cut->spin.points, sizeof *cut->frames, error);
    if (!cut->frames)
        return false;
    for (int p = 0; p < cut->spin.points; p++) {
        if (!(scri_s_rate(&cut->points[p]) > 0))
            return FAIL(error, "the slice meets Theta = 0, but not future null infinity");
        cut->frames[p] = cut_frame(&cut->points[p]);
    }
    cut->map =
        unit_sphere_start(&cut->spin, cut->frames, sim->bondi.started ? sim->bondi.map : NULL);
    Field *fields[] = {&cut->by_theta, &cut->by_phi, &cut->Omega, &cut->ds_du,
                       &cut->aspect,   &cut->shear,  &cut->news,  &cut->psi4};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        *fields[i] = spin_field(&cut->spin);
    return true;
}

static bool find_unit_sphere(Cut *cut, Error *error) {
    if (!unit_sphere_solve(&cut->map, !cut->sim->bondi.started, error))
        return false;
    for (int p = 0; p < cut->spin.points; p++) {
        cut->Omega[p] = unit_sphere_Omega(&cut->map, p);
        cut->ds_du[p] = cut->Omega[p] * scri_s_rate(&cut->points[p]);
    }
    return true;
}

/* M(field), which may be written over the field. */
static void along_M(const Cut *cut, bool odd, const double complex *field, Field slope) {
    spin_slopes(&cut->spin, odd, field, cut->by_theta, cut->by_phi);
    for (int p = 0; p < cut->spin.points; p++)
        slope[p] =
            cut->frames[p].M_theta * cut->by_theta[p] + cut->frames[p].M_phi * cut->by_phi[p];
}

/* M^0, M^1 and the bend are odd over the poles; M^2, M^3 and Omega are even. */
static void find_radiation(Cut *cut) {
    Spin *spin = &cut->spin;
    Field bend = spin_field(spin), bend_slope = spin_field(spin), M_slope[4];
    along_M(cut, false, cut->Omega, bend);
    for (int p = 0; p < spin->points; p++)
        bend[p] = cut_bend(&cut->points[p], &cut->frames[p], bend[p] / creal(cut->Omega[p]));
    along_M(cut, true, bend, bend_slope);
    for (int k = 0; k < 4; k++) {
        M_slope[k] = spin_field(spin);
        for (int p = 0; p < spin->points; p++)
            M_slope[k][p] = cut->frames[p].M[k];
        along_M(cut, k < 2, M_slope[k], M_slope[k]);
    }
    for (int p = 0; p < spin->points; p++) {
        const CutSlopes slopes = {spin->sphere->cot[p % spin->sphere->ntheta],
                                  creal(cut->Omega[p]),
                                  {M_slope[0][p], M_slope[1][p], M_slope[2][p], M_slope[3][p]},
                                  bend[p],
                                  bend_slope[p]};
        const Radiation radiation = cut_radiation(&cut->points[p], &cut->frames[p], &slopes);
        cut->aspect[p] = radiation.aspect;
        cut->shear[p] = radiation.shear;
        cut->news[p] = radiation.news;
        cut->psi4[p] = radiation.psi4;
    }
}

/* Means over the unit sphere. In axisymmetry only the momentum along the axis survives them. */
static Bondi integrate(const Cut *cut) {
    const Spin *spin = &cut->spin;
    const int ntheta = spin->sphere->ntheta, nphi = spin->sphere->nphi;
    double quadrature[MAX_NTHETA];
    series_quadrature(ntheta, quadrature);
    Bondi sum = {0};
    for (int p = 0; p < spin->points; p++) {
        const double weight = quadrature[p % ntheta] / (2 * nphi) * cut->frames[p].area /
                              pow(creal(cut->Omega[p]), 2);
        const double complex local[3] = {cut->map.X[0][p], cut->map.X[1][p], cut->map.X[2][p]};
        double complex direction[3];
        to_cartesian(spin_theta(spin, p), spin_phi(spin, p), local, direction);
        sum.energy += weight * creal(cut->aspect[p]);
        for (int a = nphi > 1 ? 0 : 2; a < 3; a++)
            sum.momentum[a] += weight * creal(cut->aspect[p] * direction[a]);
        sum.flux += weight * pow(cabs(cut->news[p]), 2) / creal(cut->ds_du[p]);
    }
    return sum;
}

static bool read_cut(const Sim *sim, Cut *cut, Bondi *bondi, Error *error) {
    if (!cut_open(sim, cut, error) || !find_unit_sphere(cut, error))
        return false;
    find_radiation(cut);
    *bondi = integrate(cut);
    return true;
}

bool sim_bondi(const Sim *sim, Bondi *bondi, Error *error) {
    if (sim->system->scri->charges) {
        *bondi = sim->system->scri->charges(sim);
        return true;
    }
    Cut cut;
    const bool ok = read_cut(sim, &cut, bondi, error);
    cut_close(&cut);
    return ok;
}

bool sim_angular_momentum(const Sim *sim, double J[3], Error *error) {
    if (sim->system->scri->angular_momentum) {
        sim->system->scri->angular_momentum(sim, J);
        return true;
    }
    Cut cut;
    Bondi bondi;
    Generators generators = {0};
    const size_t points = (size_t)sim_sphere_points(sim);
    double *map = memory_blank(3 * points, sizeof *map, error);
    bool ok = read_cut(sim, &cut, &bondi, error) && map;
    for (size_t p = 0; ok && p < points; p++) {
        cut.by_theta[p] = cut_psi1(&cut.points[p], &cut.frames[p], creal(cut.Omega[p]));
        for (size_t a = 0; a < 3; a++)
            map[a * points + p] = creal(cut.map.X[a][p]);
    }
    const CutAspects aspects = {cut.by_theta, cut.shear, cut.aspect,
                                sim->following.active ? sim->bondi.u : NULL};
    ok = ok && generators_open(&generators, sim->sphere, map, error) &&
         angular_momentum(&generators, &aspects, J, error);
    generators_close(&generators);
    free(map);
    cut_close(&cut);
    return ok;
}

void bondi_make_row(const Sim *sim, const RowPlan *plan, const CutReading *reading, double *row) {
    CutSignal signal = {.head = {.s = sim->s, .energy = reading->totals.energy},
                        .numbers = {1},
                        .fields = {reading->shear, reading->news, reading->psi4},
                        .u = sim->bondi.u};
    memcpy(signal.head.momentum, reading->totals.momentum, sizeof signal.head.momentum);
    row_make(plan, &signal, row);
}

bool sim_signal_row(const Sim *sim, double *row, Error *error) {
    if (sim->system->scri->row) {
        sim->system->scri->row(sim, row);
        return true;
    }
    Cut cut;
    Bondi bondi;
    RowPlan *plan = NULL;
    if (read_cut(sim, &cut, &bondi, error) &&
        (sim->bondi.started || FAIL(error, "there is no Bondi time on this cut")))
        plan = row_plan_new(series_for(0), sim->sphere, sim->bondi.map, error);
    const bool ok = plan != NULL;
    if (ok) {
        bondi_make_row(sim, plan, &(CutReading){bondi, cut.shear, cut.news, cut.psi4}, row);
        row[ROW_NUMBERS_AT] = STRAIN_PROVISIONAL;
    }
    row_plan_free(plan);
    cut_close(&cut);
    return ok;
}

static double generators_mean(const Sim *sim, const double *values) {
    double mean = 0;
    for (int g = 0; g < sim_generators(sim); g++)
        mean += values[g] / sim_generators(sim);
    return mean;
}

double sim_ds_du(const Sim *sim) {
    return sim->system->scri->timelike ? 1 : generators_mean(sim, sim->bondi.ds_du);
}

double sim_bondi_time(const Sim *sim) {
    return sim->system->scri->timelike ? sim->s : generators_mean(sim, sim->bondi.u);
}

double sim_frame_lost_at(const Sim *sim) {
    return sim->bondi.lost_at;
}

/* The map is constant along the generators. This is the second half of Heun's method, whose first
 * half has moved the stored map by dt times the old rate. */
static void correct_map(Sim *sim, const Cut *cut, double dt) {
    const int points = cut->spin.points;
    for (int p = 0; p < points; p++) {
        const double complex move = -scri_drift(&cut->points[p]);
        for (int a = 0; a < 3; a++) {
            const double rate = unit_sphere_change(&cut->map, p, a, move);
            if (sim->bondi.started)
                cut->map.X[a][p] += dt * (rate - sim->bondi.map_rate[a * points + p]) / 2;
            sim->bondi.map_rate[a * points + p] = rate;
        }
    }
}

/* The quadrature is exact if ds/du is linear in s. */
static bool carry_time(Sim *sim, const Cut *cut, double dt, Error *error) {
    BondiFrame *frame = &sim->bondi;
    Generators generators;
    Field values = memory_blank((size_t)sim_generators(sim), sizeof *values, error);
    const bool ok = generators_open(&generators, sim->sphere, frame->map, error) && values;
    if (ok)
        generators_read(&generators, 0, cut->ds_du, values);
    for (int g = 0; ok && g < generators.count; g++) {
        if (dt > 0) {
            const double growth = (creal(values[g]) - frame->ds_du[g]) / frame->ds_du[g];
            frame->u[g] += dt / frame->ds_du[g] * (growth == 0 ? 1 : log1p(growth) / growth);
        }
        frame->ds_du[g] = creal(values[g]);
    }
    generators_close(&generators);
    free(values);
    return ok;
}

bool bondi_carry_frame(Sim *sim, double dt, Error *error) {
    BondiFrame *frame = &sim->bondi;
    const int points = sim_sphere_points(sim);
    for (int i = 0; i < 3 * points; i++)
        frame->map[i] += dt * frame->map_rate[i];
    Cut cut;
    bool found = cut_open(sim, &cut, error);
    if (found) {
        correct_map(sim, &cut, dt);
        found = find_unit_sphere(&cut, error);
    }
    for (int i = 0; i < 3 * points; i++) {
        frame->map[i] = found ? creal(cut.map.X[i / points][i % points]) : 0;
        frame->map_rate[i] = found ? frame->map_rate[i] : 0;
    }
    found = found && (!sim->following.active || carry_time(sim, &cut, dt, error));
    if (frame->started && !found)
        frame->lost_at = sim->s;
    frame->started = found;
    cut_close(&cut);
    return found;
}
