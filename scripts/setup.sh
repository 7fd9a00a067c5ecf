# shellcheck shell=bash
# Brings a machine from bare to ready. Sourced by ./run, ./test and .ci/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
# shellcheck source=scripts/system-packages.sh
. "$root/scripts/system-packages.sh"

RUN_PACKAGES=(ca-certificates python3 tesseract-ocr tesseract-ocr-eng redis-server libenchant-2-2 hunspell-en-us)
TEST_PACKAGES=(curl git ghostscript libtiff-tools poppler-utils qpdf
    tesseract-ocr-deu hunspell-de-de tesseract-ocr-fra hunspell-fr hunspell-en-gb hunspell-sr hunspell-th
    tesseract-ocr-rus tesseract-ocr-heb fonts-dejavu-core
    tesseract-ocr-jpn tesseract-ocr-jpn-vert tesseract-ocr-kor tesseract-ocr-tha fonts-wqy-microhei fonts-tlwg-loma-otf)
# The tests compare with doxapy, which has wheels for x86-64 only.
[ "$HOSTTYPE" = x86_64 ] || TEST_PACKAGES+=(build-essential cmake python3-dev)
OLDEST_UV=0.8

if [ "$(id -u)" = 0 ]; then prefix=/usr/local; else prefix=$HOME/.local; fi

has_uv() {
    local version
    version=$(uv --version 2>/dev/null) || return 1
    printf '%s\n' "$OLDEST_UV" "${version#uv }" | sort --version-sort --check=quiet
}

install_uv() {
    has_uv && return 0
    local users_path=$PATH home=$prefix/share/inkwise/uv
    PATH=$home/only-uv:$PATH
    has_uv && return 0
    has_apt || give_up "Install uv $OLDEST_UV or newer (pipx install uv), or use: docker compose up"
    install_packages python3-venv
    say "Installing uv from PyPI into $home"
    /usr/bin/python3 -m venv --clear "$home"
    "$home/bin/pip" install --quiet --disable-pip-version-check uv >&2
    mkdir -p "$home/only-uv" "$prefix/bin"
    ln -sf "$home/bin/uv" "$home/only-uv/uv"
    [ -e "$prefix/bin/uv" ] || ln -sf "$home/bin/uv" "$prefix/bin/uv"
    [[ :$users_path: == *:$prefix/bin:* ]] || say "To use uv yourself, run: export PATH=\"$prefix/bin:\$PATH\""
}

# install_python_packages [uv sync's options]: exactly the versions in uv.lock.
install_python_packages() {
    install_uv
    local sync=(env -u VIRTUAL_ENV UV_PROJECT_ENVIRONMENT="$venv" uv sync --project "$root" --frozen --inexact "$@")
    "${sync[@]}" --check >/dev/null 2>&1 && return 0
    say "Installing the Python packages of uv.lock into $venv"
    "${sync[@]}" >&2
}

require_programs() {
    local program missing=()
    for program in "$@"; do
        command -v "$program" >/dev/null || missing+=("$program")
    done
    [ ${#missing[@]} = 0 ] || give_up "Install these programs first: ${missing[*]}"
}

# Without apt nothing is installed for the user, so say what is missing.
require_healthy() {
    local findings
    findings=$("$venv/bin/inkwise" doctor 2>&1) ||
        give_up "$findings"$'\n'"Install your system's equivalents of these, or use: docker compose up"
}

prepare_to_run() {
    if has_apt; then install_packages "${RUN_PACKAGES[@]}"; fi
    install_python_packages --no-dev
    has_apt || require_healthy
}

prepare_to_test() {
    if has_apt; then install_packages "${RUN_PACKAGES[@]}" "${TEST_PACKAGES[@]}"; fi
    install_python_packages
    has_apt || require_healthy
    require_programs curl git gs pdftotext qpdf tiffinfo
}

# prepare_languages eng+deu. One that no package offers is left for Inkwise to explain.
prepare_languages() {
    has_apt || return 0
    local code codes
    IFS=+, read -ra codes <<<"$1"
    for code in "${codes[@]}"; do
        [[ $code =~ ^[a-z][a-z_]*$ && $code != eng && $code != auto && ! -f ${INKWISE_TESSDATA:-}/$code.traineddata ]] || continue
        install_language "$code" || true
    done
}

# Running it is the only proof: Ubuntu's chromium-browser may be a stub that asks for the snap.
find_chromium() {
    local name
    for name in "${INKWISE_TEST_CHROMIUM:-chromium}" chromium-browser google-chrome /snap/bin/chromium; do
        if "$name" --version >/dev/null 2>&1; then
            command -v "$name"
            return 0
        fi
    done
    return 1
}

install_chromium() {
    has_apt || return 0
    if ! grep -qi ubuntu /etc/os-release; then
        install_packages chromium
    elif [ -d /run/systemd/system ]; then # Ubuntu has only the snap, which needs systemd
        install_packages snapd
        say "Installing the snap: chromium"
        as_root snap install chromium >&2
    fi
}

prepare_browser() {
    find_chromium >/dev/null || install_chromium
    INKWISE_TEST_CHROMIUM=$(find_chromium) || give_up \
        "The web page's tests need Chromium or Chrome on PATH. To run all others: ./test --ignore=tests/web"
    export INKWISE_TEST_CHROMIUM
    if [ -x /snap/bin/chromium ] && [[ $INKWISE_TEST_CHROMIUM != *google-chrome ]]; then
        # A snap has a /tmp of its own, and would see neither the tests' uploads nor leave them downloads.
        export TMPDIR=$HOME/snap/chromium/common
        mkdir -p "$TMPDIR"
    fi
}
