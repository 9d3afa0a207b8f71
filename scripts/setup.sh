# shellcheck shell=bash
# Shared by the scripts: installs what is missing, and chooses how shaderc is built.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}

say() { echo "$*" >&2; }

is_installed() { dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'; }

# Whether a Debian package is installed, or could be.
is_offered() {
    is_installed "$1" && return
    command -v apt-cache >/dev/null || return
    # A new machine has no package lists yet.
    apt-cache show hello >/dev/null 2>&1 || refresh_package_lists
    [[ $(LC_ALL=C apt-cache policy "$1") == *'Candidate: '[0-9]* ]]
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

refresh_package_lists() { as_root apt-get update -qq >&2 || say "Could not refresh the package lists; trying the old ones."; }

# Installs those of the named Debian packages that are missing. Elsewhere, says what they are for.
need_packages() {
    local purpose=$1 package missing=()
    shift
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "If this fails, install $purpose. See docs/install.md."
        return
    fi
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing ${missing[*]}"
    refresh_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || {
        say "Could not install $purpose. See docs/install.md."
        return 1
    }
}

need_rust() {
    PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    command -v cargo >/dev/null && return
    command -v curl >/dev/null || need_packages "curl" curl ca-certificates
    say "Installing Rust with rustup"
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path >&2
}

need_macos_tools() {
    if ! xcode-select -p >/dev/null 2>&1; then
        say "Install Xcode's command-line tools with 'xcode-select --install', then run this again."
        return 1
    fi
    [ -z "${VULKAN_SDK:-}" ] || return 0
    if ! command -v brew >/dev/null; then
        say "Install Homebrew (https://brew.sh) or the Vulkan SDK (https://vulkan.lunarg.com), then run this again."
        return 1
    fi
    local formula
    for formula in vulkan-loader molten-vk shaderc cmake; do
        brew list --versions "$formula" >/dev/null || brew install "$formula" >&2
    done
}

need_linux_tools() {
    local packages=(build-essential cmake git python3 libvulkan1)
    [ -n "${VULKAN_SDK:-}" ] || ! is_offered libshaderc-dev || packages+=(libshaderc-dev glslang-dev spirv-tools)
    # Mesa has the drivers for AMD and Intel, and a software one for computers without a GPU.
    [ -e /dev/nvidiactl ] || packages+=(mesa-vulkan-drivers)
    need_packages "a C++ compiler, CMake, Git, Python 3, the Vulkan loader and a driver" "${packages[@]}"
}

# Looks for a shared shaderc that links and runs, which some that are packaged do not. It gets a folder to
# itself, because the shaderc crate would prefer a static library beside it, and those are more often broken.
find_shared_shaderc() {
    local folder=$target/shaderc library
    local probe='void *shaderc_compiler_initialize(void); int main(void) { return !shaderc_compiler_initialize(); }'
    mkdir -p "$folder"
    for library in "$(cc -print-file-name=libshaderc_shared.so)" "$(cc -print-file-name=libshaderc.so)" \
        "$(brew --prefix 2>/dev/null)/lib/libshaderc_shared.dylib"; do
        if cc -x c - -x none "$library" -o "$folder/probe" <<<"$probe" 2>/dev/null && "$folder/probe" 2>/dev/null; then
            ln -sf "$library" "$folder/"
            export SHADERC_LIB_DIR=$folder
            return
        fi
    done
    return 1
}

# Sets `features` to the flags for cargo. Linking a shaderc that is there takes seconds, and building one minutes.
choose_shaderc() {
    features=(--no-default-features)
    if [ -n "${SHADERC_LIB_DIR:-}" ]; then
        return
    elif [ -e "${VULKAN_SDK:-/nowhere}/lib/libshaderc_combined.a" ]; then
        export SHADERC_LIB_DIR=$VULKAN_SDK/lib
    elif find_shared_shaderc; then
        return
    elif [ -z "${VULKAN_SDK:-}" ] && is_installed libshaderc-dev && grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then
        features+=(--features debian-12-shaderc)
    else
        say "No working shaderc was found, so the first build compiles it. That takes about ten minutes."
        features+=(--features bundled-shaderc)
    fi
}

need_build_tools() {
    if [ "$(uname)" = Darwin ]; then need_macos_tools; else need_linux_tools; fi
    need_rust
    choose_shaderc
}

need_window_libraries() {
    [ "$(uname)" != Darwin ] || return 0
    need_packages "libxkbcommon and, for X11, libXcursor and libXi" \
        libxkbcommon0 libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
}

build_release() {
    need_build_tools
    cargo build --release --locked --manifest-path "$root/Cargo.toml" "${features[@]}"
}

# Sets `new_tutorial` to a program that does what `tealight new` does, and takes only seconds to build.
build_new_tutorial() {
    new_tutorial=$target/new-tutorial
    mkdir -p "$target"
    rustc --edition 2024 "$root/scripts/new_tutorial.rs" -o "$new_tutorial"
}

need_validation_layer() {
    # The SDK has its own.
    [ -z "${VULKAN_SDK:-}" ] && [ "$(uname)" = Linux ] || return 0
    need_packages "the Vulkan validation layer" vulkan-validationlayers || true
}

# Exercises, .brdf files and --shaders are compiled with it. On macOS it comes with Homebrew's shaderc, or with the SDK.
need_glslc() {
    [ "$(uname)" = Linux ] && [ ! -x "${VULKAN_SDK:-/nowhere}/bin/glslc" ] || return 0
    ! command -v glslc >/dev/null || return 0
    if is_offered glslc; then
        need_packages "the shader compiler glslc" glslc
    else
        say "Exercises, .brdf files and --shaders need glslc. Install your system's package of it, or the Vulkan SDK (https://vulkan.lunarg.com)."
    fi
}

# RenderDoc's layer makes a capture, and qrenderdoc opens it.
need_renderdoc() {
    [ "$(uname)" = Linux ] || return 0
    # One that was built from source, or unpacked from renderdoc.org, is left alone.
    ! command -v qrenderdoc >/dev/null || return 0
    if is_offered qrenderdoc; then
        need_packages "RenderDoc" renderdoccmd qrenderdoc
    else
        say "A capture needs RenderDoc. Install it from https://renderdoc.org."
    fi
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

need_test_tools() {
    local packages=(mesa-vulkan-drivers xvfb xauth xdotool x11-utils openbox weston shellcheck parallel
        spirv-cross spirv-tools vulkan-validationlayers ffmpeg)
    # Ubuntu lacks some of these. The tests that need a missing one fail.
    if is_offered chromium-common; then
        packages+=(chromium-common)
    else
        say "The tests need SwiftShader. Install Google Chrome or Chromium, or name its manifest in TEALIGHT_SWIFTSHADER."
    fi
    if is_offered python3-renderdoc; then
        packages+=(renderdoccmd python3-renderdoc)
    else
        say "The capture tests need RenderDoc and its Python module. Build both from https://github.com/baldurk/renderdoc," \
            "and put the module's folder in PYTHONPATH."
    fi
    need_packages "the test drivers and tools that docs/testing.md lists" "${packages[@]}"
    need_glslc
}

# The manifest of one of Mesa's Vulkan drivers, such as lvp, under a root folder.
mesa_manifest() {
    local manifest
    for manifest in "$1/usr/share/vulkan/icd.d/$2_icd"{".$(uname -m)",}.json; do
        if [ -e "$manifest" ]; then
            echo "$manifest"
            return
        fi
    done
    return 1
}

# Unpacks Mesa from Debian's backports into a folder. apt gets private lists and a private cache, and installs nothing.
unpack_mesa_backport() {
    local folder=$1 codename address package
    codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    is_offered hello || return
    # shellcheck disable=SC2016 # The format is apt's, and not the shell's.
    address=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Codename: $codename" | sed -n 1p)
    [ -n "$address" ] || return
    say "Unpacking Mesa from $codename-backports in $folder"
    mkdir -p "$folder"/apt/{lists/partial,cache,no-sources}
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $address $codename-backports main" \
        >"$folder/apt/sources.list"
    local private=(-qq -o "Dir::Etc::sourcelist=$folder/apt/sources.list" -o "Dir::Etc::sourceparts=$folder/apt/no-sources"
        -o "Dir::State::lists=$folder/apt/lists" -o "Dir::Cache=$folder/apt/cache" -o "APT::Sandbox::User=$(id -un)")
    apt-get "${private[@]}" update >&2 || return
    (cd "$folder/apt" && apt-get "${private[@]}" download -t "$codename-backports" \
        mesa-vulkan-drivers libdrm2 libdrm-amdgpu1 >&2) || return
    for package in "$folder"/apt/*.deb; do
        dpkg -x "$package" "$folder" || return
    done
    rm -r "$folder/apt"
}

# Gives the tests the lavapipe and the RADV of Mesa 25 or later, as lvp.json, radeon.json and lib in target/mesa.
need_current_mesa() {
    local folder manifest driver
    [ -z "${TEALIGHT_CURRENT_MESA:-}" ] || return 0
    mkdir -p "$target/mesa"
    folder=$(cd "$target/mesa" && pwd)
    [ ! -e "$folder/lvp.json" ] || return 0
    # Mesa 25 was the first whose lavapipe has Vulkan 1.4.
    if manifest=$(mesa_manifest "${system_root:-}" lvp) && grep -q '"api_version": "1\.[4-9]' "$manifest"; then
        for driver in radeon lvp; do
            ln -sf "$(mesa_manifest "${system_root:-}" $driver)" "$folder/$driver.json"
        done
    elif unpack_mesa_backport "$folder"; then
        ln -sfn "$folder"/usr/lib/*-linux-gnu "$folder/lib"
        for driver in radeon lvp; do
            sed 's|"library_path": "\(.*/\)\?|"library_path": "./lib/|' "$(mesa_manifest "$folder" $driver)" >"$folder/$driver.json"
        done
    else
        say "Some tests need Mesa 25 or later, and will fail. See docs/testing.md."
    fi
}

# Makes every later command use the lavapipe of that Mesa, so call it in a subshell.
use_current_mesa() {
    need_current_mesa
    local mesa=${TEALIGHT_CURRENT_MESA:-$target/mesa}
    export VK_ICD_FILENAMES=$mesa/lvp.json LD_LIBRARY_PATH=$mesa/lib
}
