package org.cochain.internal.comm.mpj;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.cochain.internal.comm.BadInputException;

/**
 * Where the processes of MPJ's cluster mode find each other. Each reports its two ports, and is
 * told those of all ranks. The exchange is the one that MPJ's {@code niodev} has with its own
 * starter.
 */
public final class Rendezvous implements AutoCloseable {
  /** A rank says all that it has to say at once; a silent caller is someone else. */
  private static final int SILENCE_MILLIS = 5000;

  /** Longer messages wait for their receiver. It is MPJ's default. */
  private static final int EAGER_BYTES = 128 * 1024;

  /** What a process needs to join the job, in a form that fits an environment variable. */
  public record Ticket(int rank, int size, String host, int port) {
    public static Ticket parse(String text) {
      if (!text.matches("\\d{1,9},\\d{1,9},[^,]+,\\d{1,5}")) {
        throw new BadInputException("'%s' does not describe a rank of an MPJ job", text);
      }
      String[] words = text.split(",", -1);
      int rank = Integer.parseInt(words[0]);
      int size = Integer.parseInt(words[1]);
      return new Ticket(rank, size, words[2], Integer.parseInt(words[3]));
    }

    String settings() {
      return "#Number of Processes;%s;#Protocol Switch Limit;%s;#Server Name;%s;#Server Port;%s"
          .formatted(size, EAGER_BYTES, host, port);
    }

    @Override
    public String toString() {
      return rank + "," + size + "," + host + "," + port;
    }
  }

  private record Caller(Socket socket, int rank, int writePort, int readPort) {
    String entry() {
      String host = socket.getInetAddress().getHostAddress();
      return ";" + host + "@" + readPort + "@" + writePort + "@" + rank;
    }
  }

  private final ServerSocket server;
  private final int size;

  /** Listens on one address only, which all ranks must be able to reach. */
  public Rendezvous(InetAddress address, int size) throws IOException {
    server = new ServerSocket(0, size, address);
    this.size = size;
  }

  public Ticket ticket(int rank) {
    return new Ticket(rank, size, server.getInetAddress().getHostAddress(), server.getLocalPort());
  }

  /** Returns once all ranks have been introduced, and tells of each as it arrives. */
  public void introduceAll(IntConsumer onArrival) throws IOException {
    Map<Integer, Caller> callers = new TreeMap<>();
    while (callers.size() < size) {
      Socket socket = server.accept();
      Optional<Caller> caller = greet(socket).filter(known -> !callers.containsKey(known.rank));
      if (caller.isPresent()) {
        callers.put(caller.get().rank, caller.get());
        onArrival.accept(caller.get().rank);
      } else {
        socket.close();
      }
    }
    String peers =
        callers.values().stream()
            .map(Caller::entry)
            .collect(Collectors.joining("", "#Peer Information", ""));
    for (Caller caller : callers.values()) {
      try (DataOutputStream out = new DataOutputStream(caller.socket.getOutputStream())) {
        out.writeUTF(peers);
      }
    }
    server.close();
  }

  private Optional<Caller> greet(Socket socket) {
    try {
      socket.setSoTimeout(SILENCE_MILLIS);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      if (!in.readUTF().equals("Sending Info")) {
        return Optional.empty();
      }
      int writePort = in.readInt();
      int readPort = in.readInt();
      return Optional.of(new Caller(socket, in.readInt(), writePort, readPort))
          .filter(caller -> caller.rank >= 0 && caller.rank < size);
    } catch (IOException notARank) {
      return Optional.empty();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
