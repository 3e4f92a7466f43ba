# shellcheck shell=bash
# Sourced by the launcher and by archive-classes, after find_java.

# The archive holds the libraries' classes as the JVM has them in memory. It suits one build of
# one Java, and one place. The JVM checks that too, but then goes without its own archive as well.
archive=${home:?}/cache/classes.jsa
IFS= read -r -d '' archive_key <"${java_home:?}/release" || true
archive_key+="$java_home $home"

archive_suits() {
  local made_for
  [[ -r $archive && -r $archive.key ]] || return 1
  IFS= read -r -d '' made_for <"$archive.key" || true
  [[ $made_for == "$archive_key" ]]
}
