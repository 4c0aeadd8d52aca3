# shellcheck shell=bash disable=SC2154
# The JVM's flags. It is part of the launcher, which sets the variables that it reads.

flags=(
  -XX:-UsePerfData
  # JNA loads native code, which Java 24 and later warn about unless told.
  --enable-native-access=ALL-UNNAMED
  # It would otherwise run ldconfig, which takes time; the system's loader knows those folders.
  -Djna.platform.library.path=
)
if grep -qsE '\[(always|madvise)\]' /sys/kernel/mm/transparent_hugepage/enabled; then
  flags+=(-XX:+UseTransparentHugePages)
fi

add_tuning_flags() {
  flags+=("@$parts/jit.options")
  if [[ $threads -gt 1 ]]; then
    # Threads fight over the counters of code that is still being profiled, so it is optimised sooner.
    flags+=(-XX:Tier4BackEdgeThreshold=200000 -XX:Tier4CompileThreshold=60000 -XX:Tier4InvocationThreshold=20000)
  fi
  # A rank allocates a few large arrays in set-up, and nothing in iterations. A tight heap that is
  # compacted often reuses its pages, which is cheaper than touching fresh ones. But one thread does
  # that while all ranks wait; and the JVM refuses a second collector beside the user's.
  local users="${COCHAIN_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} "
  if [[ $threads -le 4 && ! $users =~ \+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC\  ]]; then
    flags+=(-XX:+UseSerialGC -Xmn12m -XX:MinHeapFreeRatio=15 -XX:PretenureSizeThreshold=200k)
    # This would contradict a smaller limit.
    if [[ ! $users =~ -Xmx|MaxHeapSize ]]; then flags+=(-Xms128m); fi
  fi
  add_heap_flags
}

# The processes of a host share three quarters of its memory, or of what Slurm grants there.
add_heap_flags() {
  local thousandths=$((75000 / processes_here)) share
  printf -v share '%d.%03d' $((thousandths / 1000)) $((thousandths % 1000))
  flags+=("-XX:MaxRAMPercentage=$share")

  local granted=${SLURM_MEM_PER_NODE:-} per_cpu=${SLURM_MEM_PER_CPU:-}
  if [[ $per_cpu =~ $whole_number ]]; then
    local cpus=${SLURM_CPUS_PER_TASK:-1}
    granted=$((per_cpu * (processes_here * cpus > threads ? processes_here * cpus : threads)))
  fi
  if [[ $granted =~ $whole_number ]]; then flags+=("-XX:MaxRAM=${granted}m"); fi
}
