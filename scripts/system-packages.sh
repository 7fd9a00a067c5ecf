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

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# require_root_for PACKAGE...: asks for sudo's password now, while its prompt can be seen.
require_root_for() {
    as_root true || give_up "Installing needs root or sudo. Have an administrator run: apt-get install $*"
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
    require_root_for "${missing[@]}"
    refresh_package_lists
    log=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        install --no-install-recommends "${missing[@]}" 2>&1 </dev/null) ||
        give_up "$log"$'\n'"Could not install: ${missing[*]}"
}

# install_if_offered NAME: fails if this release has no such package.
install_if_offered() {
    is_installed "$1" && return 0
    is_offered "$1" || refresh_package_lists
    is_offered "$1" && install_packages "$1"
}

# The spelling dictionary's package for one of Tesseract's languages.
dictionary_package() {
    local pair language=${1%%_*}
    for pair in afr:af ara:ar bel:be ben:bn bod:bo bos:bs bre:br bul:bg cat:ca ces:cs dan:da deu:de-de dzo:dz \
        ell:el eng:en-us eus:eu fra:fr frk:de-de gla:gd glg:gl guj:gu heb:he hin:hi hrv:hr hun:hu ind:id isl:is \
        ita:it kaz:kk kmr:kmr kor:ko lao:lo lav:lv lit:lt mal:ml mon:mn nep:ne nld:nl nor:no oci:oc pol:pl \
        por:pt-pt ron:ro rus:ru sin:si slk:sk slv:sl spa:es srp:sr swa:sw swe:sv tel:te tha:th tur:tr ukr:uk \
        uzb:uz vie:vi; do
        [ "${pair%:*}" != "$language" ] || echo "hunspell-${pair#*:}"
    done
    for pair in epo:eo est:et fao:fo fas:fa gle:ga hye:hy sqi:sq; do
        [ "${pair%:*}" != "$language" ] || echo "myspell-${pair#*:}"
    done
}

# The fonts that PDFium looks for when a PDF in that language embeds none. Latin ones are built into it.
font_packages() {
    case ${1%%_*} in
        jpn) echo fonts-ipafont-gothic fonts-ipafont-mincho ;;
        chi) echo fonts-wqy-microhei ;;
        kor) echo fonts-unfonts-core ;;
    esac
}

# install_language CODE: Tesseract's model, and the language's dictionary and fonts if it has any.
install_language() {
    local model=tesseract-ocr-${1//_/-} dictionary font
    install_if_offered "$model" || {
        say "There is no package $model."
        return 1
    }
    for font in $(font_packages "$1"); do
        install_if_offered "$font" || say "There is no $font; a PDF in $1 must then embed its fonts."
    done
    dictionary=$(dictionary_package "$1")
    [ -z "$dictionary" ] || install_if_offered "$dictionary" || say "There is no $dictionary; $1 works without it."
}
