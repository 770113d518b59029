"""Checks that includes and calls point one way: layers.py BUILD_FOLDER, from the top folder.

Includes are read from the sources, and calls from the symbols of the built objects.
Lua modules need no list: neither they nor their folders may require each other in a cycle.
"""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

# A folder of src may use only itself and those before it.
LAYERS = """base plot physics grid signal kernel state data measure scri particles evolve systems debug store lua console""".split()

# From here on, files register themselves with each other, so within a folder they may form a cycle.
FIRST_HOST = LAYERS.index("lua")


def layer(source):
    if source.parts[1] not in LAYERS:
        sys.exit(f"{source}: its folder needs a place in LAYERS of {__file__}")
    return LAYERS.index(source.parts[1])


def unit(source):
    """A source file and its header count as one, and so do a simulation's outside and inside.

    A kernel's header only declares what each vector width defines, so those two stay apart.
    """
    name = str(source.with_suffix("")).replace("state/sim", "state/state")
    return str(source) if source.name.endswith("kernel.c") else name


def includes():
    """Yields (user, used, how)."""
    for source in sorted(Path("src").rglob("*.[ch]")):
        for header in re.findall(r'^#include "(\w+/.+)"', source.read_text(), re.MULTILINE):
            yield source, Path("src", header), "includes"


def symbols(build):
    """Yields (source, name, whether it is defined there). An old object may have no source."""
    for built in sorted((build / "src").rglob("*.o")):
        source = built.relative_to(build).with_name(built.stem.split("-")[-1] + ".c")
        if source.exists():
            listed = subprocess.check_output(["nm", "-g", "-P", built], text=True)
            for name, kind, *_ in map(str.split, listed.splitlines()):
                yield source, name, kind != "U"


def calls(build):
    """Yields (user, used, how)."""
    found = list(symbols(build))
    if not found:
        sys.exit(f"{build} has no objects to read the calls from")
    homes = {name: source for source, name, defined in found if defined}
    for source, name, defined in found:
        if not defined and homes.get(name, source) != source:
            yield source, homes[name], f"uses {name} of"


def requires():
    """Yields (user, used), for the Lua modules and the program's own."""
    homes = {f"gcfe.{path.parent.name}.{path.stem}": path
             for path in Path("src/lua/gcfe").glob("*/*.lua")}
    homes |= {f"gcfe.console.{path.stem}": path for path in Path("src/console/lua").glob("*.lua")}
    for source in sorted(homes.values()):
        for name in re.findall(r'\brequire\s*\(?\s*"(gcfe\.[\w.]+)"', source.read_text()):
            if name in homes:
                yield source, homes[name]


def cycles(uses):
    """Yields a cycle among the pairs (user, used), if there is one."""
    graph = graphlib.TopologicalSorter()
    for user, used in uses:
        if user != used:
            graph.add(str(user), str(used))
    try:
        graph.prepare()
    except graphlib.CycleError as cycle:
        yield "a cycle: " + " uses ".join(reversed(cycle.args[1]))


def lua_faults(uses):
    yield from cycles(uses)
    yield from cycles((user.parent, used.parent) for user, used in uses)


def faults(uses):
    within = []
    for user, used, how in uses:
        if layer(used) > layer(user):
            yield f"{user} {how} {used}, which lies above it"
        elif layer(user) < FIRST_HOST:
            within.append((unit(user), unit(used)))
    yield from cycles(within)


if __name__ == "__main__":
    problems = {*faults(includes()), *faults(calls(Path(sys.argv[1]))),
                *lua_faults(list(requires()))}
    sys.exit("\n".join(sorted(problems)) or None)
