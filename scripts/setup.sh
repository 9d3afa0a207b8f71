# shellcheck shell=bash
# Shared by the scripts: installs what is missing, and chooses how shaderc is built.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}

say() { echo "$*" >&2; }

# Installs those of the named Debian packages that are missing. Elsewhere, says what they are for.
need_packages() {
    local purpose=$1 package missing=() sudo=()
    shift
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "If this fails, install $purpose. See docs/install.md."
        return
    fi
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    say "Installing ${missing[*]}${sudo[*]:+ (with sudo)}"
    "${sudo[@]}" apt-get update -qq >&2 || say "Could not refresh the package lists; trying the old ones."
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || {
        say "Could not install $purpose. See docs/install.md."
        return 1
    }
}

need_rust() {
    PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    command -v cargo >/dev/null && return
    if ! command -v apt-get >/dev/null; then
        say "Install Rust from https://rustup.rs, then run this again."
        return 1
    fi
    need_packages "curl" curl ca-certificates
    say "Installing Rust with rustup, since the distribution's own is too old"
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path >&2
}

# Sets `features` to the flags for cargo.
need_build_tools() {
    local packages=(build-essential cmake git python3 libvulkan1)
    features=()
    if grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then
        # Linking Debian 12's shaderc takes seconds, and building it from source takes minutes.
        packages+=(libshaderc-dev glslang-dev spirv-tools)
        features=(--no-default-features --features debian-12-shaderc)
    fi
    # Mesa has the drivers for AMD and Intel, and a software one for computers without a GPU.
    [ -e /dev/nvidiactl ] || packages+=(mesa-vulkan-drivers)
    need_packages "a C++ compiler, CMake, Git, Python 3, the Vulkan loader and a driver" "${packages[@]}"
    need_rust
}

need_window_libraries() {
    need_packages "libxkbcommon and, for X11, libXcursor and libXi" \
        libxkbcommon0 libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
}

build_release() {
    need_build_tools
    cargo build --release --locked --manifest-path "$root/Cargo.toml" ${features[@]+"${features[@]}"}
}

# Puts the Python tools and libraries of scripts/requirements.txt on the PATH.
need_python_packages() {
    local venv=$target/venv
    if ! cmp -s "$root/scripts/requirements.txt" "$venv/requirements.txt"; then
        need_packages "Python's venv module" python3-venv
        say "Installing Python packages in $venv"
        python3 -m venv "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$root/scripts/requirements.txt" >&2
        cp "$root/scripts/requirements.txt" "$venv/"
    fi
    PATH=$venv/bin:$PATH
}
