/* All the zeros of an analytic function in a rectangle, by the argument principle. */
#ifndef GCFE_SIGNAL_ZEROS_H
#define GCFE_SIGNAL_ZEROS_H

#include <complex.h>
#include <stdbool.h>

/* The function is given by its logarithm, on any branch, so that it cannot overflow. */
typedef struct {
    double complex (*log)(const void *context, double complex z);
    const void *context;
} Analytic;

typedef struct {
    double complex low, high; /* the lower left and upper right corner */
} Rectangle;

/* How many lie inside; -1 if one is too near the edge to tell. */
int zeros_count(Analytic f, Rectangle box);

/* Finds all of them, of which there are `count`. It fails for a multiple zero. */
bool zeros_find(Analytic f, Rectangle box, int count, double complex *zeros);

/* The secant method, from *z and a point `reach` away. */
bool zeros_refine(Analytic f, double reach, double complex *z);

#endif
