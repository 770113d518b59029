/* The rates of one shell of empty anti-de Sitter space. */
#include "systems/empty_ads/kernel_parts.h"

/* Arrays of EMPTY_LAYERS layers, at one vector of points, and what else the equations take there.
 */
typedef struct {
    size_t apart;
    const double *values, *slopes[3];
    double *rates;
    Cylinder cylinder;
    real cosec, inverse_L;
    bool axisymmetric;
} Site;

typedef struct {
    double slope[STENCIL_WIDTH], dissipation[STENCIL_WIDTH];
} Weights;

/* For the fields as they are, and for those that are differenced as R times themselves. */
static void weigh_neighbours(const Stage *stage, Weights *plain, Weights *weighted) {
    const Neighbourhood *here = &stage->here;
    const Stencil *stencil = here->stencil;
    const double strength = ((const EmptyStage *)stage->own)->dissipation * here->inverse_spacing;
    for (int column = 0; column < stencil->width; column++) {
        double sum = 0;
        EACH (m, STENCIL_FLUXES)
            sum += stencil->damping[column][m];
        plain->slope[column] = 0;
        plain->dissipation[column] = -strength * sum;
        weighted->slope[column] = here->weighted->slope[column];
        weighted->dissipation[column] = -strength * sum * here->weighted->ratio[column];
    }
    for (int n = 0; n < stencil->slope_count; n++)
        plain->slope[stencil->slope_column[n]] = stencil->slope[n] * here->inverse_spacing;
}

enum { BATCH = 6 };

/* For the vectors at these offsets in the layers. */
INLINE void difference_vectors(const Neighbourhood *here, const Weights *weights,
                               const size_t at[BATCH], double *restrict slopes,
                               double *restrict rates) {
    real slope[BATCH] = {0}, rate[BATCH] = {0};
    for (int column = 0; column < here->stencil->width; column++) {
        const double *layers = here->near[column] + shell_psi(here->sphere);
        EACH (v, BATCH) {
            const real value = load(layers + at[v]);
            slope[v] += weights->slope[column] * value;
            rate[v] += weights->dissipation[column] * value;
        }
    }
    EACH (v, BATCH) {
        store(slopes + at[v], slope[v]);
        store(rates + at[v], rate[v]);
    }
}

INLINE bool is_zero(const Stage *stage, int layer) {
    return stage->symmetry & NO_TWIST &&
           (layer < LAYER_M ? has_bit(EVOLVED_LAYER_PARITY.twist, layer)
                            : has_bit(M_LAYER_PARITY.twist, layer - LAYER_M));
}

/* Fills d/drho of some layers, and starts their rates as the dissipation. */
PASS void difference(const Stage *stage, const Weights *weights, Range layers, double *slopes,
                     double *rates) {
    const Sphere sphere = *stage->here.sphere;
    const size_t columns = stage_columns(stage);
    size_t at[BATCH] = {0};
    int count = 0;
    for (int layer = layers.first; layer < layers.end; layer++) {
        const bool zero = is_zero(stage, layer);
        for (size_t row = 0; row < sphere.points; row += sphere.pitch)
            for (size_t j = 0; j < columns; j += GCFE_LANES) {
                const size_t place = (size_t)layer * sphere.layer + row + j;
                if (zero) {
                    store(slopes + place, splat(0));
                    store(rates + place, splat(0));
                    continue;
                }
                at[count++] = place;
                if (count == BATCH) {
                    difference_vectors(&stage->here, weights, at, slopes, rates);
                    count = 0;
                }
            }
    }
    for (int v = count; v < BATCH && count > 0; v++)
        at[v] = at[0];
    if (count > 0)
        difference_vectors(&stage->here, weights, at, slopes, rates);
}

static void difference_in_rho(const Stage *stage, double *slopes, double *rates) {
    const int y_2 = layer_of(LAYER_Y, 1), M_2 = layer_of(LAYER_M, 1);
    Weights plain, weighted;
    weigh_neighbours(stage, &plain, &weighted);
    difference(stage, &weighted, (Range){0, y_2}, slopes, rates);
    difference(stage, &plain, (Range){y_2, LAYER_M}, slopes, rates);
    difference(stage, &weighted, (Range){LAYER_M, M_2}, slopes, rates);
    difference(stage, &plain, (Range){M_2, EMPTY_LAYERS}, slopes, rates);
}

/* No equation has d/dtheta of y_2, so in axisymmetry that field is left out. */
static void difference_in_angles(const Stage *stage, double *by_theta, double *by_phi,
                                 double *work) {
    const Sphere *sphere = stage->here.sphere;
    const bool *odd = ((const EmptyStage *)stage->own)->odd;
    const Range parts[] = {{0, layer_of(LAYER_Y, sphere->nphi > 1 ? 2 : 1)},
                           {layer_of(LAYER_Y, 2), EMPTY_LAYERS}};
    for (int i = 0; i < 2; i++) {
        const size_t at = (size_t)parts[i].first * sphere->layer;
        sphere->kernel->differentiate(sphere, range_size(parts[i]), odd + parts[i].first,
                                      stage->here.shell + shell_psi(sphere) + at, by_theta + at,
                                      by_phi + at, work);
    }
}

INLINE real value_at(const Site *site, int layer) {
    return load(site->values + (size_t)layer * site->apart);
}

INLINE real slope_at(const Site *site, int i, int layer) {
    if (i == ALONG_PHI && site->axisymmetric)
        return splat(0);
    const real slope = load(site->slopes[i] + (size_t)layer * site->apart);
    return i == ALONG_PHI ? site->cosec * slope : slope;
}

INLINE void add_rate(const Site *site, int layer, real rate) {
    double *entry = site->rates + (size_t)layer * site->apart;
    store(entry, load(entry) + rate);
}

INLINE So32Jet so32_jet(const Site *site, int first) {
    So32Jet jet;
    EACH (n, SO32_FIELDS) {
        jet.value.all[n] = value_at(site, first + so32_layer[n]);
        EACH (i, 3)
            jet.slope[i].all[n] = slope_at(site, i, first + so32_layer[n]);
    }
    return jet;
}

INLINE void add_so32_rate(const Site *site, int first, const So32 *rate) {
    EACH (n, SO32_FIELDS)
        add_rate(site, first + so32_layer[n], rate->all[n]);
}

/* The curvature takes psi in units of L. The equations of psi and phi are linear in the two. */
INLINE WeylTensor unit_weyl(const Site *site) {
    Weyl psi;
    EACH (k, WEYL_FIELDS)
        psi.all[k] = site->inverse_L * value_at(site, LAYER_PSI + k);
    return weyl_tensor(&psi);
}

INLINE void add_connection_rates(const Site *site) {
    const WeylTensor weyl = unit_weyl(site);
    EACH (i, 3) {
        const So32Jet M_t = so32_jet(site, LAYER_M_T);
        const So32Jet y_j = so32_jet(site, layer_of(LAYER_Y, after(i)));
        const So32Jet y_k = so32_jet(site, layer_of(LAYER_Y, before(i)));
        const So32 M_i = load_so32(site->apart, site->values, layer_of(LAYER_M, i));
        const So32 rate = empty_connection_rate(&site->cylinder, &weyl, &M_t, &M_i, &y_j, &y_k, i);
        add_so32_rate(site, layer_of(LAYER_M, i), &rate);
    }
}

INLINE void add_y_rates(const Site *site) {
    const WeylTensor weyl = unit_weyl(site);
    EACH (i, 3) {
        const So32Jet M_j = so32_jet(site, layer_of(LAYER_M, after(i)));
        const So32Jet M_k = so32_jet(site, layer_of(LAYER_M, before(i)));
        const So32 y_i = load_so32(site->apart, site->values, layer_of(LAYER_Y, i));
        const So32 rate = empty_y_rate(&site->cylinder, &weyl, &y_i, &M_j, &M_k, i);
        add_so32_rate(site, layer_of(LAYER_Y, i), &rate);
    }
}

INLINE void add_gauge_rate(const Site *site) {
    const So32Jet M_rho = so32_jet(site, layer_of(LAYER_M, ALONG_RHO));
    const So32Jet M_2 = so32_jet(site, layer_of(LAYER_M, ALONG_THETA));
    const So32Jet M_3 = so32_jet(site, layer_of(LAYER_M, ALONG_PHI));
    const So32 M_t = load_so32(site->apart, site->values, LAYER_M_T);
    const So32 rate = empty_gauge_rate(&site->cylinder, &M_t, &M_rho, &M_2, &M_3);
    add_so32_rate(site, LAYER_M_T, &rate);
}

INLINE void add_weyl_rates(const Site *site) {
    WeylJet psi = {.cot = site->cylinder.cot};
    EACH (k, WEYL_FIELDS) {
        psi.value.all[k] = value_at(site, LAYER_PSI + k);
        psi.rho.all[k] = slope_at(site, ALONG_RHO, LAYER_PSI + k);
        psi.theta.all[k] = slope_at(site, ALONG_THETA, LAYER_PSI + k);
        psi.phi.all[k] = slope_at(site, ALONG_PHI, LAYER_PSI + k);
    }
    PhiJet phi;
    EACH (n, PHI_FIELDS) {
        phi.value.all[n] = value_at(site, LAYER_PHI + phi_layer[n]);
        EACH (i, 3)
            phi.slope[i].all[n] = slope_at(site, i, LAYER_PHI + phi_layer[n]);
    }
    const Connection u = load_connection(site->apart, site->values, site->cylinder.at);
    const So42 M_t = load_time_connection(site->apart, site->values, site->cylinder.at);
    const Frame frame = connection_frame(&u);
    const WeylGradient gradient = connection_weyl_gradient(&u, &frame, &psi);
    const Phi phi_rate = empty_phi_rate(&frame, &gradient, &phi.value);
    const Weyl bianchi = weyl_rate_along(&frame, &M_t, &psi.value, &gradient);
    const Weyl damping = empty_weyl_damping(&site->cylinder, &phi);
    EACH (n, PHI_FIELDS)
        add_rate(site, LAYER_PHI + phi_layer[n], phi_rate.all[n]);
    EACH (k, WEYL_FIELDS)
        add_rate(site, LAYER_PSI + k, bianchi.all[k] + damping.all[k]);
}

INLINE void add_field_equations(const Stage *stage, bool axisymmetric,
                                const double *restrict values, const double *restrict slopes,
                                double *restrict rates) {
    const Sphere sphere = *stage->here.sphere;
    const EmptyShell *place = &((const EmptyStage *)stage->own)->shell;
    const size_t size = EMPTY_LAYERS * sphere.layer;
    Site site = {.apart = sphere.layer,
                 .cylinder = {latitude_of(place), splat(1 / place->R), splat(0)},
                 .inverse_L = splat(1 / place->L),
                 .axisymmetric = axisymmetric};
    const size_t columns = stage_columns(stage);
    EACH_VECTOR (&sphere, point, j) {
        if (j >= columns)
            continue;
        site.values = values + point;
        EACH (i, 3)
            site.slopes[i] = slopes + (size_t)i * size + point;
        site.rates = rates + point;
        site.cylinder.cot = load(sphere.cot + j);
        site.cosec = load(sphere.cosec + j);
        add_connection_rates(&site);
        add_y_rates(&site);
        add_gauge_rate(&site);
        add_weyl_rates(&site);
    }
}

PASS void add_axisymmetric_equations(const Stage *stage, const double *values, const double *slopes,
                                     double *rates) {
    add_field_equations(stage, true, values, slopes, rates);
}

PASS void add_general_equations(const Stage *stage, const double *values, const double *slopes,
                                double *rates) {
    add_field_equations(stage, false, values, slopes, rates);
}

void FOR_WIDTH(empty_ads_rates)(const Stage *stage, double *rates, double *work) {
    const Sphere *sphere = stage->here.sphere;
    const size_t size = EMPTY_LAYERS * sphere->layer;
    const double *values = stage->here.shell + shell_psi(sphere);
    double *slopes = work, *angular = work + 3 * size;
    difference_in_rho(stage, slopes, rates);
    difference_in_angles(stage, slopes + size, slopes + 2 * size, angular);
    if (sphere->nphi > 1)
        add_general_equations(stage, values, slopes, rates);
    else
        add_axisymmetric_equations(stage, values, slopes, rates);
}
