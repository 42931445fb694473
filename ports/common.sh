# shellcheck shell=bash
# What `build` and `try` share: their arguments, and how each port is compiled.

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
mkdir -p "${CARGO_TARGET_DIR:-$root/target}"
CARGO_TARGET_DIR="$(cd "${CARGO_TARGET_DIR:-$root/target}" && pwd)"
export CARGO_TARGET_DIR
cd "$root" || exit

# shellcheck disable=SC2034 # The scripts that read this file use it.
out="$CARGO_TARGET_DIR/ports"
tools="$CARGO_TARGET_DIR/port-tools"
windows_target=x86_64-pc-windows-gnu
web_target=wasm32-unknown-unknown
# Both targets build here, so that they share the parser generator and the macros.
cross_builds="$CARGO_TARGET_DIR/cross"

case "$(uname -s)" in
  Linux) host=linux ;;
  Darwin) host=macos ;;
  *) host=windows ;;
esac

step() { printf '\n== %s\n' "$*"; }

fail() {
  echo "error: $*" >&2
  exit 1
}

# Sets `profile` and `names`. Arguments after the first are the script's, and the first lists the names that it knows.
read_arguments() {
  local known="$1" argument
  shift
  profile=release
  names=()

  for argument in "$@"; do
    if [ "$argument" = --quick ]; then
      profile=dev
    elif [[ " $known " == *" $argument "* ]]; then
      names+=("$argument")
    else
      echo "usage: $0 [--quick] [NAME...], where a NAME is one of: $known" >&2
      [ "$argument" = --help ] && exit 0
      exit 2
    fi
  done
}

# Cargo's folder for the profile.
profile_folder() {
  if [ "$profile" = dev ]; then echo debug; else echo "$profile"; fi
}

# Installs packages from PyPI for these scripts alone, and puts their programs on the PATH.
python_tools() {
  local python=python3 scripts=bin
  if [ "$host" = windows ]; then
    python=python
    scripts=Scripts
  fi

  "$tools/$scripts/python" -m pip --version >/dev/null 2>&1 || "$python" -m venv --clear "$tools"
  "$tools/$scripts/python" -m pip install --quiet --disable-pip-version-check "$@"
  PATH="$tools/$scripts:$PATH"
}

has_target() {
  [ -d "$(rustc --print target-libdir --target "$1")" ]
}

# Where rustup cannot add a target, Debian's compiler builds the standard library from its source.
# `debian_cargo TARGET ARGUMENT...`
debian_cargo() {
  [ -d /usr/lib/rustlib/src/rust/library ] ||
    fail "run \`rustup target add $1\`, or install Debian's rustc-web, cargo-web and rust-web-src"
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "${@:2}"
}

# `cargo_for_windows PROFILE SUBCOMMAND ARGUMENT...`
cargo_for_windows() (
  local wanted_profile="$1" subcommand="$2"
  shift 2
  local arguments=("$subcommand" --locked --profile "$wanted_profile" --target "$windows_target" --target-dir "$cross_builds")
  export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
  # Insta would otherwise ask cargo where the snapshots are, and there is no cargo in Wine.
  export INSTA_WORKSPACE_ROOT="$root"

  if has_target "$windows_target"; then
    exec cargo "${arguments[@]}" "$@"
  fi

  if [ "$wanted_profile" = dev ]; then
    arguments+=(-Zbuild-std)
  else
    arguments+=("-Zbuild-std=std,panic_abort")
  fi
  debian_cargo "$windows_target" "${arguments[@]}" "$@"
)

# Builds the playground's WebAssembly module.
cargo_for_web() (
  cd ports/web/wasm || exit
  # Cargo keeps the versions that it finds here, and drops the crates that the module does without.
  cp "$root/Cargo.lock" .

  local arguments=(build --profile "$profile" --target "$web_target" --target-dir "$cross_builds")
  # The usual megabyte of stack is too little for the deepest nesting that a spec may have.
  # Messages of panics name source files, and a published site should not tell where it was built.
  local flags=(-Clink-arg=-zstack-size=16777216 "--remap-path-prefix=$HOME=~" "--remap-path-prefix=$root=autc")
  flags+=(-Cstrip=symbols)
  if [ "$profile" = dev ]; then
    # The standard library's own assertions are slow. Overflow is what 32 bits could bring, so that stays checked.
    flags+=(-Cdebug-assertions=off -Coverflow-checks=on)
  fi
  CARGO_ENCODED_RUSTFLAGS="$(IFS=$'\x1f' && echo "${flags[*]}")"
  export CARGO_ENCODED_RUSTFLAGS

  if has_target "$web_target"; then
    exec cargo "${arguments[@]}"
  fi

  # Debian's compiler comes without a linker for this target.
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$(rustc --print target-libdir)/../bin/rust-lld" \
    debian_cargo "$web_target" "${arguments[@]}" -Zbuild-std=std,panic_abort
)
