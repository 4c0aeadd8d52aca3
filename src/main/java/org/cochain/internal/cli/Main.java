package org.cochain.internal.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.cochain.Ranks;
import org.cochain.internal.cli.command.Subcommand;
import org.cochain.internal.cli.launch.Engine;
import org.cochain.internal.cli.launch.Hostfile;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.cli.launch.MpiLaunch;
import org.cochain.internal.cli.launch.MpjJob;
import org.cochain.internal.cli.launch.RankOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Job;
import org.cochain.internal.cli.reproduce.ReproduceCommand;
import org.cochain.internal.cli.scale.ScaleCommand;
import org.cochain.internal.comm.Abort;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.mpj.MpjEngine;
import org.cochain.internal.comm.mpj.Rendezvous;
import org.cochain.internal.comm.threads.ThreadEngine;

/** The entry point that the launcher runs: it starts an engine and maps failures to statuses. */
public final class Main {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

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
      return ExitStatus.BAD_INPUT;
    } catch (OutOfMemoryError e) {
      console.error(e);
      return Abort.STATUS;
    } catch (RuntimeException e) {
      console.crash(e);
      return Abort.STATUS;
    }
  }

  private int start() {
    Optional<Invocation> parsed = Invocation.parse(arguments, console);
    if (parsed.isEmpty()) {
      return ExitStatus.DONE;
    }
    Invocation invocation = parsed.get();
    RankOptions options = invocation.rankOptions();
    if (invocation.command() instanceof ScaleCommand scale) {
      return scale.run(options, words -> Invocation.parse(words, console), console);
    }
    Engine engine = options.engine(Engine.THREADS);
    Optional<Hostfile> hosts = options.hostfile();
    int count = options.ranks(hosts.map(Hostfile::slots).orElse(CORES));
    return switch (engine) {
      case THREADS -> runOnThreads(invocation, count);
      case MPI -> joinMpi(new MpiLaunch(0, 1));
      case MPJ ->
          hosts.isPresent()
              ? MpjJob.run(hosts.get().place(count), List.of(arguments), console::error)
              : MpjEngine.callOnThreads(count, world -> runOn(world, invocation, engine));
    };
  }

  private int runOnThreads(Invocation invocation, int count) {
    if (!(invocation.command() instanceof Subcommand command)) {
      return ThreadEngine.call(count, world -> runOn(world, invocation, Engine.THREADS)).get(0);
    }
    AtomicInteger status = new AtomicInteger();
    Ranks.onThreads(count, ranks -> status.set(command.run(job(ranks, Engine.THREADS, count))));
    return status.get();
  }

  /** A subcommand gets the ranks of MPI or MPJ as a program that links the library would. */
  private int runOn(Communicator world, Invocation invocation, Engine engine) {
    if (!(invocation.command() instanceof Subcommand command)) {
      return ((ReproduceCommand) invocation.command()).run(world, console.onRank(world.rank()));
    }
    Ranks ranks =
        engine == Engine.MPI
            ? Ranks.ofMpi(MpiEngine.handleOf(world))
            : Ranks.ofMpj(MpjEngine.intracommOf(world));
    int status = command.run(job(ranks, engine, world.ranksInProcess()));
    // Closing is collective, so it is left out after a failure, which may be one rank's alone.
    ranks.close();
    return status;
  }

  private Job job(Ranks ranks, Engine engine, int ranksInProcess) {
    boolean isCrowded = Launcher.isCrowded() || ranksInProcess > CORES;
    return Job.of(ranks, engine.toString(), isCrowded, console.onRank(ranks.rank()));
  }

  private int joinMpi(MpiLaunch launch) {
    return join(Engine.MPI, launch, MpiEngine::call);
  }

  private int joinMpj(Rendezvous.Ticket ticket) {
    MpjJob.endWithStarter();
    MpiLaunch launch = new MpiLaunch(ticket.rank(), ticket.size());
    return join(Engine.MPJ, launch, program -> MpjEngine.callAsProcess(ticket, program));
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
                  .orElse(ExitStatus.DONE);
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
      return ExitStatus.BAD_INPUT;
    }
  }

  private int runInJob(Invocation invocation, Engine engine, MpiLaunch launch, Communicator world) {
    if (world.size() != launch.size()) {
      throw new BadInputException(
          "%d processes were started, but MPI joined %d of them: start them with the mpirun of the"
              + " library that is loaded (see COCHAIN_MPI_LIBRARY), or with 'srun --mpi=pmix'",
          launch.size(), world.size());
    }
    RankOptions options = invocation.rankOptions();
    if (invocation.command() instanceof ScaleCommand) {
      throw new BadInputException("scale starts jobs of its own: leave out mpirun or srun");
    }
    if (options.engine(engine) != engine) {
      throw new BadInputException(
          "--engine %s cannot run inside an MPI job: leave out the option or mpirun",
          options.engine(engine));
    }
    if (options.ranks(world.size()) != world.size()) {
      throw new BadInputException(
          "--ranks is %d, but the MPI job has %d", options.ranks(0), world.size());
    }
    return runOn(world, invocation, engine);
  }
}
