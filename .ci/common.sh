# shellcheck shell=bash
# What the steps share: a scratch folder, and a server, both gone when the step ends.

scratch=$(mktemp -d)
server_pid=
trap 'stop_server; rm -rf "$scratch"' EXIT
export GRAPEVINE_DATA_DIR=$scratch/data
export JAVA_OPTS=${JAVA_OPTS:--Xmx1g}
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# start_server LAUNCHER [OPTION...] serves on a free loopback port, and sets $server to its address.
start_server() {
  : >"$scratch/server.log"
  "$1" serve --port 0 "${@:2}" >>"$scratch/server.log" 2>&1 &
  server_pid=$!
  until server=$(sed -n 's/^listening on //p' "$scratch/server.log") && [[ -n $server ]]; do
    kill -0 "$server_pid" 2>/dev/null || { cat "$scratch/server.log" >&2 && return 1; }
    sleep 0.2
  done
}

stop_server() {
  if [[ -n $server_pid ]]; then
    kill "$server_pid" 2>/dev/null || :
    wait "$server_pid" || :
    server_pid=
  fi
}

# main_job LAUNCHER GRAPH [OPTION...] must reach its target, and leave standard error empty.
main_job() {
  local log
  log=$(mktemp "$scratch/job.XXXXXX")
  if ! "$1" solve im --graph "$2" -k 10 --progress none "${@:3}" >"$log" 2>"$log.err" ||
    [[ -s $log.err ]] || ! grep 'certified to reach at least 9' "$log"; then
    cat "$log" "$log.err" >&2
    return 1
  fi
}

# COMMAND | shows PATTERN... expects each pattern in the output, and prints the line that has it.
shows() {
  local output pattern
  output=$(cat)
  for pattern; do
    if ! grep -m1 -E -e "$pattern" <<<"$output"; then
      printf '%s\nExpected: %s\n' "$output" "$pattern" >&2
      return 1
    fi
  done
}

buf() {
  npx --yes @bufbuild/buf@1.75.0 "$@"
}

# find_jdks sets $homes to every JDK from 17 on that JAVA_HOMES names (separated by colons) or
# /usr/lib/jvm holds. An empty one stands for the JDK on the PATH.
find_jdks() {
  IFS=: read -ra homes <<<"${JAVA_HOMES:-}"
  if [[ ${#homes[@]} -eq 0 ]]; then
    mapfile -t homes < <(grep -lE '^JAVA_VERSION="(1[7-9]|[2-9][0-9])' /usr/lib/jvm/*/release |
      xargs -r dirname | xargs -r realpath | sort -u)
  fi
  [[ ${#homes[@]} -gt 0 ]] || homes=("${JAVA_HOME:-}")
}

# need COMMAND PACKAGE installs a Debian package if its command is missing.
need() {
  command -v "$1" >/dev/null || install_packages "$2"
}

install_packages() {
  local sudo=
  [[ $EUID -eq 0 ]] || sudo=sudo
  $sudo apt-get -qq update
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends "$@" >/dev/null
}
