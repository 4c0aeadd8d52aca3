# shellcheck shell=bash disable=SC2154
# Keeps the jar and its class-data archive up to date. It is part of the launcher, which sets the
# variables that it reads.

# Sets jar, and adds the archive to the flags.
prepare_jar() {
  local store identity=$java
  if [[ -f $parts/cochain.jar ]]; then
    jar=$parts/cochain.jar
    # An installation may be shared, or read-only.
    store=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/cochain
    identity+=$(cksum "$jar")
  else
    store=$root/target
    jar=$store/cochain.jar
  fi
  # An archive fits one JVM and one jar only.
  archive=$store/cochain-$(cksum <<<"$identity" | cut -d' ' -f1).jsa
  if jar_is_stale || [[ ! $archive -nt $jar ]]; then
    if mkdir -p "$store" 2>/dev/null && [[ -w $store ]]; then bring_up_to_date "$store"; fi
    [[ -f $jar ]] || fail "cannot build $jar: $root is not writable"
  fi
  if [[ -s $archive ]]; then flags+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off'); fi
}

jar_is_stale() {
  [[ $jar == "$root/target/cochain.jar" ]] &&
    [[ ! -f $jar || -n $(find "$root/pom.xml" "$root/src/main/java" -newer "$jar" -print -quit) ]]
}

# The lock makes the ranks of a user's own mpirun wait for one build.
bring_up_to_date() (
  exec 9>"$1/build.lock"
  if command -v flock >/dev/null; then flock 9 || true; fi
  if jar_is_stale; then build_jar; fi
  if [[ ! $archive -nt $jar ]]; then build_archive "$1/rehearsal"; fi
)

build_jar() {
  local log=$root/target/build.log
  command -v mvn >/dev/null || fail "building the jar needs Maven (Debian: maven)"
  echo "cochain: building $jar" >&2
  (cd "$root" && mvn -B -Dquick -Dmaven.test.skip package) >"$log" 2>&1 </dev/null ||
    fail "the build failed; see $log"
}

# Records the classes that small solves load. An empty file notes that this JVM cannot.
build_archive() {
  local work=$1
  mkdir -p "$work"
  {
    "$java" "-XX:DumpLoadedClassList=$work/classes" -cp "$jar" \
      org.cochain.internal.cli.Rehearsal "$work" &&
      "$java" "${flags[@]}" -Xshare:dump "-XX:SharedClassListFile=$work/classes" \
        "-XX:SharedArchiveFile=$archive.new" -cp "$jar"
  } >"$work/log" 2>&1 </dev/null || rm -f "$archive.new"
  touch "$archive.new"
  mv -f "$archive.new" "$archive"
}
