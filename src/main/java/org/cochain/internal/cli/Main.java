package org.cochain.internal.cli;

import java.util.Map;
import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.OutOfMemory;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.threads.ThreadEngine;

/** The entry point that the launcher runs: it starts an engine and maps failures to statuses. */
public final class Main {
  static final int DONE = 0;
  static final int NOT_CONVERGED = 1;
  static final int BAD_INPUT = 2;

  private final String[] arguments;
  private final Console console;

  private Main(String[] arguments, Console console) {
    this.arguments = arguments;
    this.console = console;
  }

  public static void main(String[] arguments) {
    Console console = new Console(System.out, System.err, Boolean.getBoolean("cochain.terminal"));
    System.exit(run(arguments, console, System.getenv()));
  }

  /** Returns the exit status. */
  static int run(String[] arguments, Console console, Map<String, String> environment) {
    Main main = new Main(arguments, console);
    try {
      Optional<MpiLaunch> launch = MpiLaunch.detect(environment);
      return launch.isPresent() ? main.join(launch.get()) : main.start();
    } catch (BadInputException e) {
      console.error(e);
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      console.error(OutOfMemory.advice(e));
      return MpiEngine.ABORT_STATUS;
    } catch (RuntimeException e) {
      console.crash(e);
      return MpiEngine.ABORT_STATUS;
    }
  }

  private int start() {
    Optional<Invocation> parsed = Invocation.parse(arguments, console);
    if (parsed.isEmpty()) {
      return DONE;
    }
    Invocation invocation = parsed.get();
    if (invocation.engine(Engine.THREADS) == Engine.MPI) {
      return join(new MpiLaunch(0, 1));
    }
    int ranks = invocation.ranks(Runtime.getRuntime().availableProcessors());
    return ThreadEngine.call(
            ranks,
            world -> invocation.command().run(world, Engine.THREADS, console.onRank(world.rank())))
        .get(0);
  }

  /** Errors are printed before MPI ends, since mpirun stops all ranks when the first one exits. */
  private int join(MpiLaunch launch) {
    Console mine = console.onRank(launch.rank());
    try {
      return MpiEngine.call(
          world -> {
            try {
              return Invocation.parse(arguments, mine)
                  .map(invocation -> runInJob(invocation, launch, world))
                  .orElse(DONE);
            } catch (BadInputException e) {
              mine.error(e);
              throw e;
            }
          });
    } catch (BadInputException e) {
      mine.error(e);
      return BAD_INPUT;
    }
  }

  private int runInJob(Invocation invocation, MpiLaunch launch, Communicator world) {
    if (world.size() != launch.size()) {
      throw new BadInputException(
          "%d processes were started, but Open MPI joined %d of them: use Open MPI's mpirun, or"
              + " 'srun --mpi=pmix'",
          launch.size(), world.size());
    }
    if (invocation.engine(Engine.MPI) != Engine.MPI) {
      throw new BadInputException(
          "--engine threads cannot run inside an MPI job: leave out the option or mpirun");
    }
    if (invocation.ranks(world.size()) != world.size()) {
      throw new BadInputException(
          "--ranks is %d, but the MPI job has %d", invocation.ranks(0), world.size());
    }
    return invocation.command().run(world, Engine.MPI, console.onRank(world.rank()));
  }
}
