package org.cochain.internal.io;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.mesh.ElementList;
import org.cochain.internal.mesh.NodeTable;

/**
 * Spreads the nodes and elements that the first rank parses over all ranks, a batch at a time, so
 * that no rank ever holds the whole mesh. A node goes to its label's home.
 */
final class MeshScatter implements GmshParser.Sink {
  private static final int RECORDS_PER_BATCH = 1 << 16;

  /** Elements that follow each other mostly share nodes, so they travel in runs of this many. */
  private static final int RUN = 1 << 10;

  /** Records begin with an element's dimension, or with this. */
  private static final int NODE = 0;

  private final Communicator communicator;
  private final NodeTable homeNodes = new NodeTable();
  private final List<ElementList> elements =
      IntStream.rangeClosed(0, 3).mapToObj(ElementList::new).toList();
  private Outbox batch = new Outbox();
  private long records;
  private long repeatedLabel = -1;

  MeshScatter(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Collective. Runs {@code parse}, which feeds this sink, on the first rank. */
  void run(Runnable parse) {
    // The other ranks are in flush until the parser stops, whether or not it fails.
    communicator.agree(
        () -> {
          if (communicator.isRoot()) {
            try {
              parse.run();
            } catch (BadInputException e) {
              flush(false);
              throw e;
            }
          }
          boolean hasMore = true;
          while (hasMore) {
            hasMore = flush(false);
          }
        });
  }

  @Override
  public void node(long label, double x, double y, double z) {
    batch
        .to(NodeTable.home(label, communicator))
        .put(NODE)
        .put(label)
        .putDouble(x)
        .putDouble(y)
        .putDouble(z);
    count();
  }

  @Override
  public void element(long id, int group, long[] corners) {
    if (corners.length > 1) {
      ElementList.write(
          id,
          group,
          corners,
          batch.to((int) (records / RUN % communicator.size())).put(corners.length - 1));
      count();
    }
  }

  private void count() {
    if (++records % RECORDS_PER_BATCH == 0) {
      flush(true);
    }
  }

  /** Delivers the batch, and returns whether another follows. */
  private boolean flush(boolean hasMore) {
    communicator.exchange(batch).forEachRecord(this::receive);
    batch = new Outbox();
    return communicator.any(hasMore);
  }

  private void receive(Message in) {
    int kind = in.nextInt();
    if (kind != NODE) {
      elements.get(kind).read(in);
      return;
    }
    long label = in.nextLong();
    if (!homeNodes.add(label, in.nextDouble(), in.nextDouble(), in.nextDouble())) {
      repeatedLabel = label;
    }
  }

  ElementList elements(int dimension) {
    return elements.get(dimension);
  }

  /** Collective. Fetches the corners of this rank's cells from their homes. */
  NodeTable cornersOf(ElementList cells, Path path) {
    Outbox questions = new Outbox();
    LongOpenHashSet asked = new LongOpenHashSet();
    for (int cell = 0; cell < cells.size(); cell++) {
      for (long label : cells.labels(cell)) {
        if (asked.add(label)) {
          questions.to(NodeTable.home(label, communicator)).put(label);
        }
      }
    }
    NodeTable corners = new NodeTable();
    communicator
        .ask(
            questions,
            (in, out) -> {
              int node = homeNodes.indexOf(in.nextLong());
              if (node >= 0) {
                homeNodes.write(node, out);
              }
            })
        .forEachRecord(corners::read);
    communicator.agree(() -> requireOneNodePerLabel(cells, corners, path));
    return corners;
  }

  private void requireOneNodePerLabel(ElementList cells, NodeTable corners, Path path) {
    if (repeatedLabel >= 0) {
      throw new BadInputException("%s: node %d is defined twice", path, repeatedLabel);
    }
    for (int cell = 0; cell < cells.size(); cell++) {
      for (long label : cells.labels(cell)) {
        if (corners.indexOf(label) < 0) {
          throw new BadInputException(
              "%s: element %d uses node %d, which the file does not define",
              path, cells.id(cell), label);
        }
      }
    }
  }
}
