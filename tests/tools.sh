# Installs what the tests and benchmarks need, once. Sourced from the project's root.

# Takes pairs COMMAND:PACKAGE, and installs the packages whose command is missing.
need_packages() {
  local missing=() pair sudo=
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  command -v apt-get >/dev/null || { echo "please install: ${missing[*]}" >&2; return 1; }
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update
  $sudo apt-get install -y --no-install-recommends "${missing[@]}"
}

# Sets PRESTAR_PYTHON to a Python with the tools that tests compare with, and the linters, in .cache.
need_python() {
  local venv=$PWD/.cache/python
  if ! cmp -s tests/requirements.txt "$venv/requirements.txt"; then
    need_packages python3:python3
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv:python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet -r tests/requirements.txt
    cp tests/requirements.txt "$venv/"
  fi
  export PRESTAR_PYTHON=$venv/bin/python
}
