# shellcheck shell=bash
# Debian and Ubuntu packages. Sourced by scripts/setup.sh and by the Dockerfile.

say() { printf '%s\n' "$*" >&2; }

# Exit status 3 is Inkwise's own for a missing dependency.
give_up() {
    say "$@"
    exit 3
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

is_installed() { [ "$(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

is_offered() { [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) =~ Candidate:\ [0-9] ]]; }

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        give_up "This needs root, and there is no sudo. Have an administrator run: $*"
    fi
}

refresh_package_lists() {
    [ -z "${package_lists_refreshed:-}" ] || return 0
    package_lists_refreshed=yes
    # One broken third-party source fails the update, though the packages needed here may be fine.
    as_root apt-get -qq update >&2 || say "apt-get update failed; trying with the lists that are here."
}

install_packages() {
    local package log missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing system packages: ${missing[*]}"
    refresh_package_lists
    log=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        install --no-install-recommends "${missing[@]}" 2>&1 </dev/null) ||
        give_up "$log"$'\n'"Could not install: ${missing[*]}"
}

# install_first_offered NAME...: fails if none of these is installed or on offer.
install_first_offered() {
    local package
    for package in "$@"; do
        ! is_installed "$package" || return 0
    done
    refresh_package_lists
    for package in "$@"; do
        if is_offered "$package"; then
            install_packages "$package"
            return 0
        fi
    done
    return 1
}

# install_language PYTHON CODE: Tesseract's model, and the dictionary that Inkwise pairs with it.
install_language() {
    local python=$1 code=$2 model tag
    model=tesseract-ocr-$(tr 'A-Z_' 'a-z-' <<<"$code")
    install_first_offered "$model" || {
        say "There is no package $model."
        return 1
    }
    tag=$("$python" -c 'import sys
from inkwise.ocr.lexicon import dictionary_tag
print(dictionary_tag(sys.argv[1]) or "")' "$code" | tr 'A-Z_' 'a-z-')
    [ -z "$tag" ] || install_first_offered "hunspell-$tag" "hunspell-${tag%%-*}" "myspell-${tag%%-*}" ||
        say "No dictionary is packaged for $code; it works without one."
}
