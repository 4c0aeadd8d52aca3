package org.cochain.internal.io.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;

/**
 * Output files that are written under temporary names, and get their own once all are whole. A
 * failure or a signal before that removes them, and leaves any older files as they were.
 */
public final class Staging {

  private final List<Path> temporaries = new ArrayList<>();
  private final Map<Path, Path> renamedHere = new LinkedHashMap<>();
  private final List<Path> superseded = new ArrayList<>();
  private boolean isDiscarded;

  private Staging() {}

  /** Collective. Publishes the files that {@code writer} creates. */
  public static void publish(Communicator world, Consumer<Staging> writer) {
    attempt(
        staging -> {
          writer.accept(staging);
          // Serves as a barrier.
          world.any(false);
          world.agree(staging::commit);
        });
  }

  /** Removes whatever {@code work} creates and does not rename. */
  static void attempt(Consumer<Staging> work) {
    Staging staging = new Staging();
    Thread onSignal = new Thread(staging::discard);
    unlessExiting(() -> Runtime.getRuntime().addShutdownHook(onSignal));
    try {
      work.accept(staging);
    } finally {
      staging.discard();
      unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(onSignal));
    }
  }

  /** Collective on the writers, which are all ranks or some of them. */
  public SharedFile create(Communicator writers, Path path) {
    String name =
        writers.broadcast(0, out -> out.putText(".cochain-" + UUID.randomUUID())).nextText();
    return new SharedFile(
        writers, path, writers.agreeOn(() -> reserve(path, name, writers.isRoot())));
  }

  /** Has an older file removed when the new ones appear. */
  public void supersede(Path file) {
    superseded.add(file);
  }

  /** Every rank notes the name, since the one that made the file may be the one that is killed. */
  private synchronized Path reserve(Path path, String name, boolean creates) {
    if (isDiscarded) {
      throw new BadInputException("cannot write %s: the process is ending", path);
    }
    try {
      Path target = target(path);
      Path temporary = target.resolveSibling(name);
      temporaries.add(temporary);
      if (creates) {
        Files.createFile(temporary);
        renamedHere.put(temporary, target);
      }
      return temporary;
    } catch (IOException e) {
      throw FileErrors.cannot("write", path, e);
    }
  }

  /** Follows a link, which a rename would otherwise replace. */
  private static Path target(Path path) throws IOException {
    if (!Files.exists(path)) {
      return path;
    }
    if (!Files.isRegularFile(path)) {
      throw new BadInputException("cannot write %s: it is not a regular file", path);
    }
    return path.toRealPath();
  }

  /** A signal waits for this, so that this rank's files are all new or all old. */
  private synchronized void commit() {
    Path file = Path.of("");
    try {
      for (Map.Entry<Path, Path> names : renamedHere.entrySet()) {
        file = names.getValue();
        Files.move(names.getKey(), file, StandardCopyOption.ATOMIC_MOVE);
      }
      for (Path old : superseded) {
        file = old;
        Files.delete(old);
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    }
  }

  private synchronized void discard() {
    isDiscarded = true;
    temporaries.forEach(temporary -> temporary.toFile().delete());
  }

  private static void unlessExiting(Runnable changeOfHooks) {
    try {
      changeOfHooks.run();
    } catch (IllegalStateException exiting) {
      // The hooks are running already, and can no longer be changed.
    }
  }
}
