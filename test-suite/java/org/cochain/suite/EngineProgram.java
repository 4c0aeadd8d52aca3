package org.cochain.suite;

import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Conformance;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.mpj.MpjEngine;
import org.cochain.internal.comm.mpj.Rendezvous;

/**
 * The programs that {@link EnginesIT} runs on each engine. Arguments: the program, the way, the
 * ranks.
 */
final class EngineProgram {
  private EngineProgram() {}

  /** The words that start a class of the tests in a JVM of its own. */
  static List<String> java(Class<?> main) {
    return List.of(
        Programs.JAVA.toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "--enable-native-access=ALL-UNNAMED",
        "-cp",
        System.getProperty("java.class.path"),
        main.getName());
  }

  public static void main(String[] arguments) throws IOException {
    Function<Communicator, Boolean> program =
        arguments[0].equals("conformance") ? EngineProgram::conform : EngineProgram::crash;
    int ranks = Integer.parseInt(arguments[2]);
    switch (Way.valueOf(arguments[1])) {
      case MPJ_MULTICORE -> MpjEngine.callOnThreads(ranks, program);
      case MPJ_CLUSTER -> {
        if (arguments.length > 3) {
          MpjEngine.callAsProcess(Rendezvous.Ticket.parse(arguments[3]), program);
        } else {
          startRanks(ranks, List.of(arguments));
        }
      }
      default -> MpiEngine.call(program);
    }
  }

  private static boolean conform(Communicator world) {
    Conformance.check(world);
    System.out.println("conforms");
    return true;
  }

  private static boolean crash(Communicator world) {
    if (world.rank() == 1) {
      throw new IllegalStateException("broken on purpose");
    }
    return world.any(true);
  }

  /** Exits with the first status that is not 0. */
  private static void startRanks(int ranks, List<String> arguments) throws IOException {
    List<Process> processes = new ArrayList<>();
    try (Rendezvous rendezvous = new Rendezvous(InetAddress.getLoopbackAddress(), ranks)) {
      for (int rank = 0; rank < ranks; rank++) {
        List<String> command = new ArrayList<>(java(EngineProgram.class));
        command.addAll(arguments);
        command.add(rendezvous.ticket(rank).toString());
        processes.add(new ProcessBuilder(command).inheritIO().start());
      }
      rendezvous.introduceAll(rank -> {});
    }
    CompletableFuture.anyOf(
            processes.stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new))
        .join();
    int status =
        processes.stream()
            .filter(process -> !process.isAlive())
            .mapToInt(Process::exitValue)
            .max()
            .orElseThrow();
    processes.forEach(status == 0 ? process -> process.onExit().join() : Process::destroyForcibly);
    System.exit(status);
  }
}
