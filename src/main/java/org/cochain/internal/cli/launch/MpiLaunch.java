package org.cochain.internal.cli.launch;

import java.util.Map;
import java.util.Optional;

/** This process's place in a job that mpirun or srun started, as their variables tell it. */
public record MpiLaunch(int rank, int size) {
  /** Keep these in step with the launcher script. */
  public static Optional<MpiLaunch> detect(Map<String, String> environment) {
    return from(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
        .or(() -> from(environment, "PMI_RANK", "PMI_SIZE"))
        // A Slurm step of one task may be an interactive shell, and so is not taken for a job.
        .or(
            () ->
                from(environment, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
                    .filter(launch -> launch.size > 1));
  }

  private static Optional<MpiLaunch> from(
      Map<String, String> environment, String rankName, String sizeName) {
    String rank = environment.getOrDefault(rankName, "");
    String size = environment.getOrDefault(sizeName, "");
    return (rank + " " + size).matches("\\d{1,9} \\d{1,9}")
        ? Optional.of(new MpiLaunch(Integer.parseInt(rank), Integer.parseInt(size)))
        : Optional.empty();
  }
}
