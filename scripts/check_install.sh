#!/bin/sh
# Installs frsad as a user would, from a wheel and from a git URL, and runs the demo away from the checkout.
# Its dependencies are the lowest versions that it declares. The tests have the highest.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$checkout/examples" .
"$checkout/.venv/bin/python" -m venv env
pip="env/bin/pip --quiet --disable-pip-version-check"

try() {
    env/bin/frsad validate examples/*.ttl >/dev/null
    env/bin/frsad infer examples/*.ttl -o "$1.nt"
    grep -q 'frsad/P2001' "$1.nt"
    env/bin/frsad publish examples/*.ttl -o "$1"
    test -s "$1/index.html"
    env/bin/frsad convert examples/*.ttl -o "$1.xlsx"
    env/bin/frsad validate "$1.xlsx" >/dev/null
}

$pip wheel --no-deps --wheel-dir dist "$checkout"
sed -n '/^dependencies/,/^]/s/^ *"\([^>]*\)>=\([^,"]*\).*/\1==\2/p' "$checkout/pyproject.toml" >lowest.txt
$pip install dist/*.whl --requirement lowest.txt
try from-wheel
$pip install pytest hypothesis
env/bin/pytest -q -p no:cacheprovider -m "not slow" "$checkout/tests/api/test_plugin.py"
$pip uninstall --yes frsad
$pip install "git+file://$checkout"
try from-git
echo "The wheel and the git URL both install and run."
