/* The first include of a file that compiles a kernel once more, for fields without twist. Such a
 * kernel takes the fields of Parity.twist as constant zeros, and never stores them. The compiler
 * may drop 0 x and x + 0 only if it can ignore NaN and the sign of zero, so no test for a NaN can
 * stand in that file. */
#ifndef GCFE_KERNEL_TWISTLESS_H
#define GCFE_KERNEL_TWISTLESS_H

#ifndef __clang__
#pragma GCC optimize("no-signed-zeros", "finite-math-only", "no-trapping-math")
#endif

#define TWISTLESS 1

#endif
