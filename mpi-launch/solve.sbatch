#!/bin/sh
# Solves one problem on the nodes that Slurm grants. Submit it from the folder with your files:
#   sbatch --nodes 4 solve.sbatch --mesh big.msh --refine 2 --solution u.pvtu
# COCHAIN names the launcher unless it is on the path, and ENGINE=mpj takes MPJ Express.
#SBATCH --job-name=cochain
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=32
#SBATCH --time=30
set -eu

cochain=${COCHAIN:-cochain}
report=cochain-$SLURM_JOB_ID.json
if [ "${ENGINE:-mpi}" = mpj ]; then
  hosts=cochain-$SLURM_JOB_ID.hosts
  srun hostname >"$hosts"
  exec "$cochain" --engine mpj --hostfile "$hosts" solve --json "$report" "$@"
fi
# The launcher starts mpirun, which finds the nodes. Where a site wants srun, use
#   exec srun --mpi=pmix "$cochain" solve --json "$report" "$@"
exec "$cochain" --engine mpi --ranks "$SLURM_NTASKS" solve --json "$report" "$@"
