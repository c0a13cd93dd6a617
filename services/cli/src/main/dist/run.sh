# Sourced by both start scripts: runs the jar that ROAMCACHE_CLI names with the script's arguments.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || { echo "roamcache: Java 17 or later is needed" >&2; exit 1; }

case ${1:-} in
  bench | fleet | hoard-eval) flags="-XX:+UseSerialGC" ;;
  up) flags="-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms16m -Xmx256m" ;;
  *) flags="-XX:+UseSerialGC -XX:TieredStopAtLevel=1" ;;
esac

# Java decodes its arguments and file names by the locale, and the bare C locale knows only ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

# shellcheck disable=SC2086
exec "$java" $flags -XX:-UsePerfData ${ROAMCACHE_JAVA_OPTIONS:-} -jar "$ROAMCACHE_CLI" "$@"
