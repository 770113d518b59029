# shellcheck shell=sh
# Sourced by the project's commands, with $top set to the checkout: installs what is missing, and
# builds. It talks on stderr only, and leaves stdin and the current folder alone.
: "${top:?}"

# "a|b" is satisfied by either package; the first is the one to install.
run_packages='gcc libc6-dev make autoconf automake pkgconf|pkg-config libreadline-dev
    liblua5.4-dev libfftw3-dev libhdf5-dev liblapacke-dev zlib1g-dev mpich libmpich-dev
    gnuplot-x11|gnuplot-qt|gnuplot-nox'
test_packages="$run_packages libcmocka-dev lua5.4 python3 python3-h5py python3-matplotlib
    python3-pexpect python3-ipykernel python3-jupyter-client jupyter-nbconvert hdf5-tools xvfb xauth
    mandoc man-db locales git procps"
lint_packages="$test_packages clang-format clang-tidy libomp-dev lua-check shellcheck pyflakes3 mypy"

say() {
    printf 'gcfe: %s\n' "$*" >&2
}

cores() {
    OMP_NUM_THREADS='' nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# packages_for run|test|lint
packages_for() {
    case $1 in
    run) echo "$run_packages" ;;
    test) echo "$test_packages" ;;
    lint) echo "$lint_packages" ;;
    esac
}

missing_packages() {
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' | awk -v wanted="$(echo "$1" | xargs)" '
        $1 == "installed" { have[$2] = 1 }
        END {
            count = split(wanted, needs, " ")
            for (i = 1; i <= count; i++) {
                found = 0
                for (j = split(needs[i], choices, "|"); j > 0; j--) found += have[choices[j]]
                if (!found) printf "%s ", choices[1]
            }
        }'
}

apt_get() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        [ -x "$top/build/gcfe" ] || say "this is not Debian; if the build fails, install your" \
            "system's equivalents of: $(echo "$1" | sed 's/|[^ ]*//g' | xargs)"
        return 0
    fi
    missing=$(missing_packages "$1")
    [ -n "$missing" ] || return 0
    say "installing $missing"
    if [ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null; then
        apt_get update || say "could not refresh the package lists; trying those at hand"
        # shellcheck disable=SC2086 # one word for each package
        if apt_get install -y --no-install-recommends $missing; then
            rm -f "$top/build/Makefile" # configure must look again
            return 0
        fi
    fi
    say "could not install them; as root, run: apt-get install $missing"
    return 1
}

generate_configure() {
    [ -f "$top/configure" ] && [ -f "$top/Makefile.in" ] && return 0
    say "generating configure"
    (cd "$top" && autoreconf --install)
}

# configure_in FOLDER [ARGUMENTS]: FOLDER lies directly in the checkout.
configure_in() (
    mkdir -p "$top/$1" && cd "$top/$1" || exit
    shift
    if ! grep -qsxF "abs_builddir = $PWD" Makefile; then # new, or the checkout has moved
        say "configuring and building in $PWD"
        ../configure --quiet "$@"
    fi
)

# make_in FOLDER ARGUMENTS
make_in() (
    cd "$top/$1" && shift && MAKEFLAGS='' make -s --no-print-directory -j "$(cores)" "$@"
)

# A build that was configured before cmocka was there cannot link the unit tests.
forget_build_without_cmocka() {
    if grep -qs '^CMOCKA_LIBS = *$' "$top/build/Makefile"; then rm "$top/build/Makefile"; fi
}

# set_up run|test|lint [MAKE TARGET]: one at a time, should several start at once.
set_up() {
    (
        if command -v flock >/dev/null; then flock 9; fi
        [ "$1" = run ] || forget_build_without_cmocka
        {
            install_packages "$(packages_for "$1")" && generate_configure &&
                if [ $# -gt 1 ]; then configure_in build && make_in build "$2"; fi
        } 9<&-
    ) 9<"$top/configure.ac" </dev/null >&2
}

# run_tests FOLDER [ARGUMENTS OF tests/run.py]
run_tests() {
    folder=$1
    shift
    python=/usr/bin/python3 # the one that sees the system's packages
    [ -x "$python" ] || python=python3
    "$python" "$top/tests/run.py" --build "$top/$folder" \
        --programs "$(make_in "$folder" print-test-programs)" "$@"
}
