package org.cochain.internal.cli.launch;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.cli.report.Text;
import org.cochain.internal.comm.Abort;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.mpj.MpjHome;
import org.cochain.internal.comm.mpj.Rendezvous;

/**
 * Starts the ranks of MPJ's cluster mode and watches over them. When one fails, it ends the rest.
 * Each rank's standard input is its lifeline, which closes however the starter ends.
 */
public final class MpjJob {
  /** Tells a process which rank it is. Keep both in step with the launcher. */
  public static final String TICKET_VARIABLE = "COCHAIN_MPJ_TICKET";

  private static final String NEIGHBOURS_VARIABLE = "COCHAIN_MPJ_LOCAL_RANKS";
  private static final String FORWARDED_VARIABLES =
      "COCHAIN_.*|JAVA_HOME|MPJ_HOME|SLURM_MEM_PER_.*|SLURM_CPUS_PER_TASK";

  /** MPJ reads the addresses of all ranks as one string of at most 64 KiB. */
  private static final int MOST_RANKS = 1800;

  /** By default, sshd refuses more than ten logins at once. */
  private static final int LOGINS_AT_ONCE = 8;

  /** The highest status that the ranks agree on and have explained. */
  private static final int LAST_AGREED_STATUS = 2;

  private final List<String> hosts;
  private final List<String> arguments;
  private final Map<String, InetAddress> addresses;
  private final Rendezvous rendezvous;
  private final Map<String, Deque<Integer>> waiting = new LinkedHashMap<>();
  private final List<Process> processes = new ArrayList<>();
  private final Set<Integer> arrived = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Exit> outcome = new CompletableFuture<>();
  private int finished;

  private record Exit(int rank, int status) {}

  private MpjJob(List<String> hosts, List<String> arguments) throws IOException {
    this.hosts = hosts;
    this.arguments = arguments;
    addresses = hosts.stream().distinct().collect(Collectors.toMap(host -> host, MpjJob::resolve));
    rendezvous = new Rendezvous(ownAddress(), hosts.size());
    for (int rank = 0; rank < hosts.size(); rank++) {
      waiting.computeIfAbsent(hosts.get(rank), host -> new ArrayDeque<>()).add(rank);
    }
  }

  /** Runs the command line with a rank on each listed host, and returns the job's status. */
  public static int run(List<String> hosts, List<String> arguments, Consumer<String> onError) {
    if (hosts.size() > MOST_RANKS) {
      throw new BadInputException(
          "MPJ runs at most %d ranks, not %d: use --engine mpi", MOST_RANKS, hosts.size());
    }
    MpjHome.find();
    try {
      return new MpjJob(hosts, arguments).supervise(onError);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot start the MPJ job on %s: %s",
          hosts.stream().distinct().toList(), String.valueOf(e.getMessage()));
    }
  }

  /** For a rank: ends this process when its starter is gone. */
  public static void endWithStarter() {
    inBackground(
        () -> {
          try {
            System.in.transferTo(OutputStream.nullOutputStream());
          } catch (IOException broken) {
            // A broken pipe also means that the starter is gone.
          }
          System.exit(Abort.STATUS);
        });
  }

  private int supervise(Consumer<String> onError) throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> Launcher.stop(started())));
    try (rendezvous) {
      inBackground(this::startAll);
      Exit exit = outcome.join();

      boolean hadJoined = arrived.size() == hosts.size();
      if (hadJoined && exit.status <= LAST_AGREED_STATUS) {
        Launcher.awaitExit(started());
        return exit.status;
      }
      if (!hadJoined || exit.status != Abort.STATUS) {
        String fate = hadJoined ? "ended" : "did not start,";
        onError.accept(
            Text.format(
                "rank %d on %s %s with status %d",
                exit.rank, hosts.get(exit.rank), fate, exit.status));
      }
      return Abort.STATUS;
    } catch (CompletionException e) {
      throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  private void startAll() {
    try {
      for (int login = 0; login < LOGINS_AT_ONCE; login++) {
        waiting.keySet().forEach(this::startNextOn);
      }
      rendezvous.introduceAll(
          rank -> {
            arrived.add(rank);
            startNextOn(hosts.get(rank));
          });
    } catch (IOException | RuntimeException e) {
      outcome.completeExceptionally(e);
    }
  }

  private synchronized void startNextOn(String host) {
    Integer rank = Objects.requireNonNull(waiting.get(host)).poll();
    if (rank == null || outcome.isDone()) {
      return;
    }
    try {
      Process process =
          new ProcessBuilder(command(rank, host))
              .redirectOutput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      processes.add(process);
      inBackground(() -> noteExit(new Exit(rank, process.onExit().join().exitValue())));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private synchronized void noteExit(Exit exit) {
    if (exit.status != 0 || !arrived.contains(exit.rank) || ++finished == hosts.size()) {
      outcome.complete(exit);
    }
  }

  private synchronized List<Process> started() {
    return List.copyOf(processes);
  }

  private List<String> command(int rank, String host) throws IOException {
    List<String> words = new ArrayList<>(List.of("env"));
    for (Map.Entry<String, String> variable : System.getenv().entrySet()) {
      if (variable.getKey().matches(FORWARDED_VARIABLES)) {
        words.add(variable.getKey() + "=" + variable.getValue());
      }
    }
    words.add(TICKET_VARIABLE + "=" + rendezvous.ticket(rank));
    words.add(NEIGHBOURS_VARIABLE + "=" + Collections.frequency(hosts, host));
    words.add(Launcher.path());
    words.addAll(arguments);
    if (isHere(Objects.requireNonNull(addresses.get(host)))) {
      return words;
    }
    String shell = System.getenv().getOrDefault("COCHAIN_SSH", "ssh -o BatchMode=yes");
    String folder = Text.quoted(Path.of("").toAbsolutePath().toString());
    return Stream.concat(
            Stream.of(shell.strip().split("\\s+", -1)),
            Stream.of(host, "cd " + folder + " && exec " + Text.quoted(words)))
        .toList();
  }

  /**
   * The address from which this host reaches the others. Connecting a datagram socket sends
   * nothing.
   */
  private InetAddress ownAddress() throws IOException {
    for (String host : hosts) {
      InetAddress address = Objects.requireNonNull(addresses.get(host));
      if (!isHere(address)) {
        try (DatagramSocket probe = new DatagramSocket()) {
          probe.connect(new InetSocketAddress(address, 1));
          return probe.getLocalAddress();
        }
      }
    }
    return InetAddress.getLoopbackAddress();
  }

  private static boolean isHere(InetAddress address) throws IOException {
    return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new BadInputException("the host %s of the hostfile is unknown", host);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }
}
