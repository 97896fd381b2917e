#!/usr/bin/env bash
# Builds the binary from the Action's own source, at the path that install.sh named.

# shellcheck source=action/common.sh
source "$GITHUB_ACTION_PATH/action/common.sh"
# shellcheck source=action/manifest.sh
source "$GITHUB_ACTION_PATH/action/manifest.sh"

# Away from the checked repository, whose Rust settings are not meant for this build.
cd "$GITHUB_ACTION_PATH"
needed=$(manifest_value . rust-version)
present=$(cargo --version | cut -d ' ' -f 2) || present=0

if [[ $(printf '%s\n' "$needed" "$present" | sort -V | head -n 1) != "$needed" ]]; then
    command -v rustup >/dev/null ||
        fail "Building fixonce needs Rust $needed. Install it, use a released version of the Action, or set 'binary'."
    rustup toolchain install "$needed" --profile minimal --no-self-update
    export RUSTUP_TOOLCHAIN=$needed
fi
cargo install --locked --force --path . --root "$RUNNER_TEMP/fixonce-build" --target-dir "$RUNNER_TEMP/fixonce-target"
