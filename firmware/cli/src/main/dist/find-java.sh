# shellcheck shell=bash
# Sourced by the launchers. It starts as few programs as it can, since every command waits for it.

fail() {
  echo "saccade: $1" >&2
  exit 1
}

# Sets java_home to a Java 25 that has the program $1 (java or javac).
find_java() {
  local on_path line
  on_path=$(command -v java) && on_path=$(readlink -f -- "$on_path")
  for java_home in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/lib64/jvm/* /opt/* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home; do
    [[ -x $java_home/bin/$1 && -r $java_home/release ]] || continue
    while read -r line || [[ -n $line ]]; do
      if [[ $line == 'JAVA_VERSION="25'[.\"]* ]]; then return 0; fi
    done <"$java_home/release"
  done
  return 1
}

# $1 is jdk or jre.
how_to_get_java() {
  echo "run 'sudo apt install openjdk-25-$1-headless' (Debian 13 or Raspberry Pi OS 13)," \
    "or unpack Temurin 25 from https://adoptium.net and set JAVA_HOME"
}
