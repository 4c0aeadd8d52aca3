# shellcheck shell=bash disable=SC2034,SC2154
# Starts or joins a job of several processes. It is part of the launcher, with which it shares
# its variables.

whole_number='^[1-9][0-9]{0,8}$'
cores=$(env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

needs_watching=false

# Sets subcommand, engine, ranks and hostfile. Java checks them, and reads all other options.
read_options() {
  subcommand='' engine=threads ranks='' hostfile=''
  local previous='' argument
  for argument in "$@"; do
    case $previous,$argument in
      --engine,* | *,--engine=*) engine=${argument#--engine=} ;;
      --ranks,* | *,--ranks=*) ranks=${argument#--ranks=} ;;
      --hostfile,* | *,--hostfile=*) hostfile=${argument#--hostfile=} ;;
      *) if [[ $argument != -* ]]; then subcommand=${subcommand:-$argument}; fi ;;
    esac
    previous=${argument%%,*}
  done
}

# Keep these variables in step with MpiLaunch.java and MpjJob.java.
is_in_job() {
  [[ -n ${COCHAIN_MPJ_TICKET:-}${OMPI_COMM_WORLD_SIZE:-}${PMI_SIZE:-} || ${SLURM_STEP_NUM_TASKS:-1} -gt 1 ]]
}

count_processes_here() {
  processes_here=${COCHAIN_MPJ_LOCAL_RANKS:-${OMPI_COMM_WORLD_LOCAL_SIZE:-${MPI_LOCALNRANKS:-}}}
  if [[ -z $processes_here ]]; then
    # Slurm lists the tasks of all nodes, as in 4(x2),3. The largest count is safe on each.
    local counts count
    IFS=, read -ra counts <<<"${SLURM_STEP_TASKS_PER_NODE:-1}"
    processes_here=1
    for count in "${counts[@]%%(*}"; do
      if ((count > processes_here)); then processes_here=$count; fi
    done
  fi
  # A rank that is bound to a core would count only that one.
  cores=$(getconf _NPROCESSORS_ONLN)
}

# In a batch system's allocation, mpirun finds the hosts by itself.
spans_hosts() {
  [[ -n $hostfile${SLURM_JOB_ID:-}${PBS_NODEFILE:-}${LSB_JOBID:-} ]]
}

# Sets starter to mpirun with its options.
prepare_mpirun() {
  local mpirun hosts=''
  mpirun=$(command -v "${COCHAIN_MPIRUN:-mpirun}") ||
    fail "--engine mpi needs ${COCHAIN_MPIRUN:-mpirun}: install Open MPI or MPICH" \
      "(Debian: openmpi-bin libopenmpi-dev, or mpich)"
  if [[ -n $hostfile ]]; then
    hosts=$("$java" -XX:-UsePerfData -cp "$jar" org.cochain.internal.cli.launch.Hostfile "$hostfile")
    local slots=0 host
    for host in ${hosts//,/ }; do slots=$((slots + ${host#*:})); done
    ranks=${ranks:-$slots}
  fi
  ranks=${ranks:-${SLURM_NTASKS:-$cores}}
  [[ $ranks =~ $whole_number ]] || fail "--ranks must be a whole number from 1, not '$ranks'"
  starter=("$mpirun" -np "$ranks")
  if is_open_mpi "$mpirun"; then add_open_mpi_options "$hosts"; else add_hydra_options "$hosts"; fi
}

# The name of the program is quicker to find than its version.
is_open_mpi() {
  case $(readlink -f "$1") in
    */orterun) return 0 ;;
    *hydra) return 1 ;;
    *) [[ $("$1" --version 2>&1) =~ Open\ ?(MPI|RTE) ]] ;;
  esac
}

add_open_mpi_options() {
  # Unbound, so that the compiler's threads can use a core whose rank is waiting.
  starter+=(--quiet --oversubscribe --bind-to none)
  if [[ $EUID -eq 0 ]]; then starter+=(--allow-run-as-root); fi
  if [[ -n $1 ]]; then starter+=(--host "$1"); fi
  if [[ -n ${COCHAIN_SSH:-} ]]; then starter+=(--mca plm_rsh_agent "$COCHAIN_SSH"); fi
  local name
  for name in ${!COCHAIN_@} ${JAVA_HOME:+JAVA_HOME}; do starter+=(-x "$name"); done
}

# Hydra is the mpirun of MPICH and its relatives. It passes on the whole environment.
add_hydra_options() {
  needs_watching=true
  if [[ -n $1 ]]; then starter+=(-hosts "$1"); fi
  if [[ -n ${COCHAIN_SSH:-} ]]; then starter+=(-launcher rsh -launcher-exec "$COCHAIN_SSH"); fi
}

# Becomes the command. But Hydra may exit with 0 after a signal, so for it the script stays and
# gives the status. Where setpriv exists, Hydra ends even if the script is killed.
run_to_the_end() {
  if ! $needs_watching; then exec "$@"; fi
  if setpriv --pdeathsig TERM true 2>/dev/null; then set -- setpriv --pdeathsig TERM "$@"; fi
  "$@" &
  local job=$! signal
  for signal in 1 2 15; do
    # shellcheck disable=SC2064
    trap "kill $job 2>/dev/null && wait $job || true; exit $((128 + signal))" "$signal"
  done
  wait "$job"
  exit
}
