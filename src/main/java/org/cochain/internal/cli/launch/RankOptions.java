package org.cochain.internal.cli.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that say how many ranks there are, what they are, and where they run. */
public final class RankOptions {
  @Option(
      names = "--ranks",
      paramLabel = "N",
      scope = ScopeType.INHERIT,
      split = ",",
      hideParamSyntax = true,
      description =
          "The number of ranks, or for scale a list of them. Default: one for each core or slot.")
  private List<Integer> ranks = new ArrayList<>();

  @Option(
      names = "--engine",
      paramLabel = "threads|mpi|mpj",
      scope = ScopeType.INHERIT,
      description = "What the ranks are. Default: threads, or mpi when started by mpirun or srun.")
  private @Nullable Engine engine;

  @Option(
      names = "--hostfile",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Starts the ranks of mpi or mpj on these hosts; each line is 'HOST slots=N'.")
  private @Nullable Path hostfile;

  public int ranks(int otherwise) {
    if (ranks.size() > 1) {
      throw new BadInputException(
          "--ranks takes one number, but has %s; only scale takes a list", ranks);
    }
    return ranks.isEmpty() ? otherwise : ranks.get(0);
  }

  public List<Integer> rankCounts() {
    return ranks;
  }

  /** Whether any option says how many ranks there are, or where. */
  public boolean placesRanks() {
    return !ranks.isEmpty() || engine != null || hostfile != null;
  }

  public Optional<Hostfile> hostfile() {
    if (hostfile != null && engine(Engine.THREADS) == Engine.THREADS) {
      throw new BadInputException("--hostfile needs --engine mpi or --engine mpj");
    }
    return Optional.ofNullable(hostfile).map(Hostfile::read);
  }

  public Engine engine(Engine otherwise) {
    return Objects.requireNonNullElse(engine, otherwise);
  }
}
