# shellcheck shell=bash
# Finds the commands that a page of the manual shows.

# Prints a page's commands, one a line, with variables such as S=examples/sample filled in.
commands() {
  awk '/^ *```/ { inside = !inside; next }
    inside && /^[A-Z]+=[^ ]+$/ { split($0, parts, "="); values[parts[1]] = parts[2] }
    { for (name in values) gsub("[$]" name "/", values[name] "/") }
    inside && (continued || sub(/^ *(\$ )?\.\/grapevine /, "./grapevine ")) {
      continued = sub(/\\$/, "")
      printf "%s%s", $0, (continued ? "" : "\n")
    }' "$1"
}

# Whether a command needs a server, a plugin or a file that the current folder lacks.
needs_more() {
  local words word previous=
  [[ ! $1 =~ ^\./grapevine\ serve|--server|--plugins ]] || return 0
  read -ra words <<<"${1%% #*}"
  for word in "${words[@]}"; do
    if [[ $word =~ ^[^-].*\.[a-z]+$ && $word != examples/* && ! -e $word ]] &&
      [[ ! $previous =~ output$|^--report$|^--table$|\>$ ]]; then
      return 0
    fi
    previous=$word
  done
  return 1
}
