# One non-recursive Makefile; each folder lists its own files in a fragment.

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src $(LUA_CFLAGS) $(FFTW_CFLAGS) $(HDF5_CFLAGS) \
	$(LAPACKE_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -fPIC -fvisibility=hidden -fno-math-errno $(OPENMP_CFLAGS)
ARFLAGS = cr

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
noinst_LIBRARIES = libgcfe.a
libgcfe_a_SOURCES =
lua_modules =
EXTRA_DIST = $(lua_modules)
CLEANFILES =

# What a program links, less one of the two libranks libraries.
gcfe_libraries = libgcfe.a
system_libraries = $(FFTW_LIBS) $(HDF5_LIBS) $(LAPACKE_LIBS)

include src/base/base.am
include src/plot/plot.am
include src/physics/physics.am
include src/grid/grid.am
include src/signal/signal.am
include src/kernel/kernel.am
include src/state/state.am
include src/data/data.am
include src/measure/measure.am
include src/scri/scri.am
include src/particles/particles.am
include src/evolve/evolve.am
include src/systems/systems.am
include src/debug/debug.am
include src/store/store.am
include src/lua/lua.am
include src/console/console.am
include tests/unit.am

# The benchmark's own measurements; scripts/bench/run builds it.
EXTRA_PROGRAMS = bench-machine
bench_machine_SOURCES = scripts/bench/machine.c
bench_machine_LDADD = $(gcfe_libraries) $(FFTW_LIBS)
CLEANFILES += $(EXTRA_PROGRAMS)
