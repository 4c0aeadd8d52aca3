package org.cochain.internal.cli.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.io.text.TextFile;

/** The hosts of a job, each with its number of slots, in the order of the file. */
public record Hostfile(Path path, Map<String, Integer> hosts) {
  /** Open MPI's form, MPICH's, or a bare name for one slot. */
  private static final Pattern LINE =
      Pattern.compile(
          "(\\w[\\w.-]*)(?:(?::|\\s+slots\\s*=\\s*)([1-9]\\d{0,4}))?(?:\\s+max[-_]slots\\s*=\\s*\\d+)?");

  /** Prints a file's hosts as {@code a:4,b:4}, for the launcher to give to mpirun. */
  public static void main(String[] arguments) {
    try {
      System.out.println(
          read(Path.of(arguments[0])).hosts.entrySet().stream()
              .map(host -> host.getKey() + ":" + host.getValue())
              .collect(Collectors.joining(",")));
    } catch (BadInputException e) {
      System.err.println("cochain: " + e.getMessage());
      System.exit(2);
    }
  }

  /** A host that is listed again gains slots, as in the node files of batch systems. */
  public static Hostfile read(Path path) {
    List<String> lines = TextFile.read(path).lines().toList();
    Map<String, Integer> hosts = new LinkedHashMap<>();
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).replaceFirst("#.*", "").strip();
      Matcher parts = LINE.matcher(line);
      if (parts.matches()) {
        int slots = parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2));
        hosts.merge(parts.group(1), slots, Integer::sum);
      } else if (!line.isEmpty()) {
        throw new BadInputException(
            "%s, line %d: expected 'HOST slots=N' with N from 1, but found '%s'",
            path, number, line);
      }
    }
    if (hosts.isEmpty()) {
      throw new BadInputException("%s names no host", path);
    }
    return new Hostfile(path, hosts);
  }

  public int slots() {
    return hosts.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The host of each rank. They fill the slots in order, and start again when all are taken. */
  public List<String> place(int ranks) {
    if (ranks < 1) {
      throw new BadInputException("--ranks must be a whole number from 1, not %d", ranks);
    }
    List<String> slots = new ArrayList<>();
    hosts.forEach((host, count) -> slots.addAll(Collections.nCopies(count, host)));
    return IntStream.range(0, ranks).mapToObj(rank -> slots.get(rank % slots.size())).toList();
  }
}
