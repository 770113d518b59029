AC_PREREQ([2.69])
AC_INIT([gcfe], [0.2.0])
AC_CONFIG_SRCDIR([src/lua/module.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AC_CANONICAL_HOST
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

m4_include([src/grid/ranks_mpi.m4])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_OPENMP
LIBS="$LIBS -lm"
AC_SEARCH_LIBS([iconv_open], [iconv])
AC_CHECK_FUNCS([fopencookie funopen])

dnl How to link the module for plain Lua. It takes Lua's own symbols from the interpreter, and had
dnl better not be unloaded, since OpenMP's threads outlive the Lua state.
AS_CASE([$host_os],
  [darwin*], [MODULE_LDFLAGS="-bundle -undefined dynamic_lookup -Wl,-u,_luaopen_gcfe"],
  [MODULE_LDFLAGS="-shared -Wl,-u,luaopen_gcfe"])
AC_MSG_CHECKING([whether the linker takes -z nodelete])
gcfe_LDFLAGS=$LDFLAGS LDFLAGS="$LDFLAGS -Wl,-z,nodelete" gcfe_nodelete=no
AC_LINK_IFELSE([AC_LANG_PROGRAM()],
  [gcfe_nodelete=yes MODULE_LDFLAGS="$MODULE_LDFLAGS -Wl,-z,nodelete"])
LDFLAGS=$gcfe_LDFLAGS
AC_MSG_RESULT([$gcfe_nodelete])
AC_SUBST([MODULE_LDFLAGS])

dnl GCFE_NEED(PREFIX, PKG-CONFIG MODULES, DEBIAN PACKAGE, HEADER, EXPRESSION, LIBS...)
dnl uses the first module that exists. Without one, it tries to link the expression: with the
dnl user's PREFIX_LIBS, or else with each of the given LIBS.
AC_DEFUN([GCFE_NEED], [
  gcfe_module= gcfe_version=
  for gcfe_name in $2; do
    PKG_CHECK_EXISTS([$gcfe_name], [gcfe_module=$gcfe_name; break])
  done
  PKG_CHECK_MODULES([$1], [${gcfe_module:-$3}],
    [test -z "$gcfe_module" || gcfe_version=$($PKG_CONFIG --modversion "$gcfe_module")], [
    AC_MSG_CHECKING([for $1 without pkg-config])
    gcfe_LIBS=$LIBS gcfe_CPPFLAGS=$CPPFLAGS CPPFLAGS="$CPPFLAGS $$1_CFLAGS"
    for gcfe_try in ${$1_LIBS:+"$$1_LIBS"} $6; do
      LIBS="$gcfe_try $gcfe_LIBS"
      AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <stdio.h>
#include <$4>]], [[void *volatile used = (void *)$5; return !used;]])],
        [$1_LIBS=$gcfe_try gcfe_version=$gcfe_try; break])
    done
    LIBS=$gcfe_LIBS CPPFLAGS=$gcfe_CPPFLAGS
    AC_MSG_RESULT([${gcfe_version:-no}])
    AS_IF([test -z "$gcfe_version"], [AC_MSG_ERROR([$1 was not found; on Debian, install $3.
Elsewhere, say where it is with CPPFLAGS and LDFLAGS, or with $1_CFLAGS and $1_LIBS])])])
  gcfe_found="$gcfe_found
  $(printf %-10s $1)$gcfe_version"
])

PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"],
  [AC_MSG_ERROR([pkg-config was not found; on Debian, install pkg-config])])
GCFE_NEED([READLINE], [readline], [libreadline-dev], [readline/readline.h], [rl_initialize],
  [-lreadline "-lreadline -ltinfo"])
GCFE_NEED([LUA], [lua5.4 lua-5.4 lua54 "lua >= 5.4 lua < 5.5"], [liblua5.4-dev], [lua.h],
  [lua_toclose], [-llua5.4 -llua])
GCFE_NEED([FFTW], [fftw3], [libfftw3-dev], [fftw3.h], [fftw_execute], [-lfftw3])
GCFE_NEED([ZLIB], [zlib], [zlib1g-dev], [zlib.h], [crc32], [-lz])
GCFE_NEED([LAPACKE], [lapacke], [liblapacke-dev], [lapacke.h], [LAPACKE_zgelsy],
  [-llapacke "-llapacke -llapack -lblas" -lopenblas])
GCFE_NEED([HDF5], [hdf5-serial hdf5], [libhdf5-dev], [hdf5.h], [H5Fopen], [-lhdf5 -lhdf5_serial])

dnl LAPACK is loaded at its first use, if a program can find its file and another can load that.
dnl src/base/lapack.h gives the reason. A static or a cross build links it as usual.
AC_SEARCH_LIBS([dlopen], [dl])
AC_MSG_CHECKING([for a LAPACKE that can be loaded on demand])
gcfe_LIBS=$LIBS LIBS="$LAPACKE_LIBS $LIBS" gcfe_lapacke=no
AC_RUN_IFELSE([AC_LANG_SOURCE([[#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
extern int LAPACKE_zgelsy(void);
int (*volatile linked)(void) = LAPACKE_zgelsy;
int main(void) {
  Dl_info info;
  return !dladdr(dlsym(RTLD_NEXT, "LAPACKE_zgelsy"), &info) ||
         fputs(info.dli_fname, fopen("conftest.out", "w")) < 0;
}]])], [gcfe_lapacke=$(cat conftest.out)], [], [:])
LIBS=$gcfe_LIBS
AS_IF([test "$gcfe_lapacke" != no], [AC_RUN_IFELSE(
  [AC_LANG_PROGRAM([[#include <dlfcn.h>]], [[return !dlopen("$gcfe_lapacke", RTLD_NOW);]])],
  [LAPACKE_LIBS=
   AC_DEFINE_UNQUOTED([LAPACKE_LIBRARY], ["$gcfe_lapacke"], [The file to load for LAPACKE.])],
  [gcfe_lapacke=no], [:])])
AC_MSG_RESULT([$gcfe_lapacke])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
  [AC_MSG_NOTICE([make check needs cmocka; on Debian, install libcmocka-dev])])

GCFE_MPI

AS_IF([test "$host_cpu" = x86_64],
  [AC_DEFINE([HAVE_X86_KERNELS], [1], [Define to build the AVX2 and AVX-512 kernels.])])
AM_CONDITIONAL([HAVE_X86_KERNELS], [test "$host_cpu" = x86_64])
AM_CONDITIONAL([HAVE_ARM_KERNELS], [test "$host_cpu" = aarch64])
AC_ARG_VAR([EMULATOR], [runs the programs of a cross build, such as qemu-aarch64])

AS_CASE([$host_cpu],
  [x86_64], [kernels="scalar, avx2, avx512"], [aarch64], [kernels="scalar, neon"], [kernels=scalar])
threads="OpenMP"
AS_CASE([$ac_cv_prog_c_openmp], [unsupported | ""], [threads="none, for want of OpenMP"])

AC_CONFIG_FILES([Makefile])
AC_CONFIG_FILES([mpiexec:tests/mpiexec.in], [chmod +x mpiexec])
AC_OUTPUT

AC_MSG_NOTICE([gcfe $PACKAGE_VERSION will be built with

  compiler  $CC $CFLAGS
  kernels   $kernels
  threads   $threads
  MPI       $mpi_summary
  launcher  ${MPIEXEC:-none}$gcfe_found
  prefix    $prefix
])
