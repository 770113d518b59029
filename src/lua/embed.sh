#!/bin/sh
# Prints a C file that holds the given Lua modules, as embedded.h declares them.
set -eu

echo '#include "lua/embedded.h"'
index=0
for file; do
    index=$((index + 1))
    echo "static const unsigned char text${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done

echo 'const EmbeddedModule embedded_modules[] = {'
index=0
for file; do
    index=$((index + 1))
    name=$(echo "$file" | sed 's|^src/lua/||; s|\.lua$||; s|/|.|g')
    echo "{\"$name\", (const char *)text$index, sizeof text$index - 1},"
done
echo '{NULL, NULL, 0}};'
