package org.cochain.internal.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.cochain.internal.cli.launch.Hostfile;
import org.cochain.internal.cli.launch.MpjJob;
import org.cochain.internal.comm.Abort;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.OutOfMemory;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.mpj.MpjEngine;
import org.cochain.internal.comm.mpj.Rendezvous;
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
      String ticket = environment.get(MpjJob.TICKET_VARIABLE);
      if (ticket != null) {
        return main.joinMpj(Rendezvous.Ticket.parse(ticket));
      }
      Optional<MpiLaunch> launch = MpiLaunch.detect(environment);
      return launch.isPresent() ? main.joinMpi(launch.get()) : main.start();
    } catch (BadInputException e) {
      console.error(e);
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      console.error(OutOfMemory.advice(e));
      return Abort.STATUS;
    } catch (RuntimeException e) {
      console.crash(e);
      return Abort.STATUS;
    }
  }

  private int start() {
    Optional<Invocation> parsed = Invocation.parse(arguments, console);
    if (parsed.isEmpty()) {
      return DONE;
    }
    Invocation invocation = parsed.get();
    if (invocation.study().isPresent()) {
      return invocation.study().get().run(invocation, console);
    }
    Engine engine = invocation.engine(Engine.THREADS);
    Optional<Hostfile> hosts = invocation.hostfile();
    int ranks =
        invocation.ranks(
            hosts.map(Hostfile::slots).orElse(Runtime.getRuntime().availableProcessors()));
    Function<Communicator, Integer> program =
        world -> invocation.command().run(world, engine, console.onRank(world.rank()));
    return switch (engine) {
      case THREADS -> ThreadEngine.call(ranks, program).get(0);
      case MPI -> joinMpi(new MpiLaunch(0, 1));
      case MPJ ->
          hosts.isPresent()
              ? MpjJob.run(hosts.get().place(ranks), List.of(arguments), console::error)
              : MpjEngine.callOnThreads(ranks, program);
    };
  }

  private int joinMpi(MpiLaunch launch) {
    return join(Engine.MPI, launch, MpiEngine::call);
  }

  private int joinMpj(Rendezvous.Ticket ticket) {
    MpjJob.endWithStarter();
    return join(
        Engine.MPJ,
        new MpiLaunch(ticket.rank(), ticket.size()),
        program -> MpjEngine.callAsProcess(ticket, program));
  }

  /**
   * Errors are printed before the engine ends, since all ranks are stopped when the first one
   * exits.
   */
  private int join(
      Engine engine, MpiLaunch launch, ToIntFunction<Function<Communicator, Integer>> runner) {
    Console mine = console.onRank(launch.rank());
    AtomicBoolean hasStarted = new AtomicBoolean();
    try {
      return runner.applyAsInt(
          world -> {
            hasStarted.set(true);
            try {
              return Invocation.parse(arguments, mine)
                  .map(invocation -> runInJob(invocation, engine, launch, world))
                  .orElse(DONE);
            } catch (BadInputException e) {
              mine.error(e);
              throw e;
            }
          });
    } catch (BadInputException e) {
      // An engine that cannot start may be the fault of this host alone, which rank 0 never hears
      // of.
      if (hasStarted.get() || launch.rank() == 0) {
        mine.error(e);
      } else {
        console.error("rank " + launch.rank() + ": " + e.getMessage());
      }
      return BAD_INPUT;
    }
  }

  private int runInJob(Invocation invocation, Engine engine, MpiLaunch launch, Communicator world) {
    if (world.size() != launch.size()) {
      throw new BadInputException(
          "%d processes were started, but MPI joined %d of them: start them with the mpirun of the"
              + " library that is loaded (see COCHAIN_MPI_LIBRARY), or with 'srun --mpi=pmix'",
          launch.size(), world.size());
    }
    if (invocation.study().isPresent()) {
      throw new BadInputException("scale starts jobs of its own: leave out mpirun or srun");
    }
    if (invocation.engine(engine) != engine) {
      throw new BadInputException(
          "--engine %s cannot run inside an MPI job: leave out the option or mpirun",
          invocation.engine(engine));
    }
    if (invocation.ranks(world.size()) != world.size()) {
      throw new BadInputException(
          "--ranks is %d, but the MPI job has %d", invocation.ranks(0), world.size());
    }
    return invocation.command().run(world, engine, console.onRank(world.rank()));
  }
}
