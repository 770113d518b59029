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

dnl GCFE_NEED(PREFIX, PKG-CONFIG NAMES, DEBIAN PACKAGE, [LEAST VERSION, FIRST VERSION TOO NEW])
dnl uses the first name that exists.
AC_DEFUN([GCFE_NEED], [
  gcfe_module=
  for gcfe_name in $2; do
    PKG_CHECK_EXISTS([m4_ifval([$4], [$gcfe_name >= $4 $gcfe_name < $5], [$gcfe_name])],
      [gcfe_module=$gcfe_name; break])
  done
  PKG_CHECK_MODULES([$1], [${gcfe_module:-$3}], [],
    [AC_MSG_ERROR([m4_normalize([$1 $4]) was not found; on Debian, install $3])])
  gcfe_found="$gcfe_found
  $(printf %-10s $1)$(test -n "$gcfe_module" && $PKG_CONFIG --modversion "$gcfe_module")"
])

PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"],
  [AC_MSG_ERROR([pkg-config was not found; on Debian, install pkg-config])])
GCFE_NEED([READLINE], [readline], [libreadline-dev])
GCFE_NEED([LUA], [lua5.4 lua-5.4 lua54 lua], [liblua5.4-dev], [5.4], [5.5])
GCFE_NEED([FFTW], [fftw3], [libfftw3-dev])
GCFE_NEED([ZLIB], [zlib], [zlib1g-dev])
GCFE_NEED([LAPACKE], [lapacke], [liblapacke-dev])
GCFE_NEED([HDF5], [hdf5-serial hdf5], [libhdf5-dev])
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
