#include "debug/terms.h"

#include "debug/probe.h"

enum { EQUATION = ALL_GROUPS | BY_ANY, EVERYTHING = EQUATION | DISSIPATION | PENALTY | PROJECTION };

/* Tried on two points with no zeros in them. */
static bool is_linear(const Quantity *quantity) {
    Values x, y, sum;
    for (int i = 0; i < VALUE_COUNT; i++) {
        x.all[i] = 1 + i % 7, y.all[i] = 2 + i % 5;
        sum.all[i] = x.all[i] + y.all[i];
    }
    const double complex whole = quantity->value(quantity, &sum);
    return cabs(whole - quantity->value(quantity, &x) - quantity->value(quantity, &y)) <=
           1e-13 * (1 + cabs(whole));
}

/* The part that needs every factor, by inclusion and exclusion over their subsets. */
static bool find_term(Probe *probe, const Term *term, double complex *value, Error *error) {
    *value = 0;
    for (Factors subset = term->factors;; subset = (subset - 1) & term->factors) {
        double complex part = 0;
        if (!probe_read(probe, term->given | subset, term->of, &part, error))
            return false;
        *value += __builtin_parity(subset ^ term->factors) ? -part : part;
        if (!subset)
            return true;
    }
}

static bool belongs(const Term *term, const Quantity *quantity) {
    return range_size(range_overlap(term->of, quantity->needs[0])) > 0 ||
           range_size(range_overlap(term->of, quantity->needs[1])) > 0;
}

static bool add_equation(Probe *probe, const Quantity *quantity, Terms *terms, Error *error) {
    double complex rest = 0;
    int place = -1;
    for (const Term *term = probe_equations(probe)->terms; term->text; term++) {
        if (!belongs(term, quantity))
            continue;
        double complex *value = &terms->value[terms->count];
        place = term->factors == THE_REST ? terms->count : place;
        terms->text[terms->count++] = term->text;
        if (term->factors == THE_REST ? !probe_read(probe, EQUATION, term->of, value, error)
                                      : !find_term(probe, term, value, error))
            return false;
        rest += term->factors == THE_REST ? *value : -*value;
    }
    if (place >= 0)
        terms->value[place] = rest;
    return true;
}

/* In the order in which a stage adds them. Those that are not there are left out. */
static bool add_scheme(Probe *probe, Terms *terms, Error *error) {
    static const Term parts[] = {
        {{0, VALUE_COUNT}, "dissipation", DISSIPATION, EQUATION},
        {{0, VALUE_COUNT}, "penalty", PENALTY, EQUATION | DISSIPATION},
        {{0, VALUE_COUNT}, "projection", PROJECTION, EQUATION | DISSIPATION | PENALTY},
    };
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (!find_term(probe, &parts[i], &terms->value[terms->count], error))
            return false;
        terms->text[terms->count] = parts[i].text;
        terms->count += terms->value[terms->count] != 0;
    }
    return true;
}

bool sim_terms(const Sim *sim, const Quantity *quantity, const Places *place,
               const WaveSource *waves, bool split, Terms *terms, Error *error) {
    *terms = (Terms){0};
    if (!is_linear(quantity))
        return FAIL(
            error,
            "%s has no equation of its own, since it is worked out from the evolved fields; "
            "ask for one of those, such as psi2, K11 or triad.t2",
            quantity->name);
    if (!quantity->is_constraint && !sim->system->equations)
        return FAIL(error,
                    "this slice is from an old file, and has no equations until its first step");
    Probe *probe = probe_new(sim, quantity, place, waves, error);
    const bool ok = probe &&
                    probe_read(probe, EVERYTHING, (Range){0, VALUE_COUNT}, &terms->sum, error) &&
                    (!split || (add_equation(probe, quantity, terms, error) &&
                                (quantity->is_constraint || add_scheme(probe, terms, error))));
    probe_free(probe);
    return ok;
}
