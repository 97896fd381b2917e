# shellcheck shell=bash
# What making a release and installing one must agree on.

# manifest_value FOLDER KEY: a string of the package's Cargo.toml.
manifest_value() {
    sed -n "/^$2 = \"/{s/^[^\"]*\"\([^\"]*\)\".*/\1/p;q;}" "$1/Cargo.toml"
}

# archive_name VERSION TARGET
archive_name() {
    echo "fixonce-$1-$2.tar.gz"
}

# The SHA-256 of standard input.
digest() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}
