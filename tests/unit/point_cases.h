/* The pointwise checks, which are built once for each vector width. */
#ifndef GCFE_TESTS_POINT_CASES_H
#define GCFE_TESTS_POINT_CASES_H

void check_point_scalar(void);
void check_point_avx2(void);
void check_point_avx512(void);

#endif
