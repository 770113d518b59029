#include "signal/series.h"

#include <string.h>

const SeriesSet series_sets[] = {
    {.lambda_sign = 0,
     .bondi = true,
     .numbers = {{.name = "has_strain"}}, /* 0 in a row of format 1, which lacks the momentum too */
     .fields = {{.name = "h", .weight = -2},
                {.name = "news", .weight = 2},
                {.name = "psi4", .weight = -2}}},
    {.lambda_sign = -1,
     .numbers = {{.name = "work",
                  .about =
                      "In anti-de Sitter space, the work that the wave on scri has done so far, "
                      "on each cut. It equals the energy that has been gained."}},
     .fields = {{.name = "density", .weight = 0},
                {.name = "flow", .weight = 1},
                {.name = "stress", .weight = 2}}},
    {0},
};

const SeriesSet *series_for(double lambda) {
    for (const SeriesSet *set = series_sets; set->fields[0].name; set++)
        if (set->lambda_sign == (lambda > 0) - (lambda < 0))
            return set;
    return NULL;
}

int series_find(const Series *list, const char *name) {
    int i = 0;
    while (list[i].name && !(name && strcmp(list[i].name, name) == 0))
        i++;
    return i;
}
