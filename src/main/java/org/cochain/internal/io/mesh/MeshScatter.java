package org.cochain.internal.io.mesh;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;

/**
 * Spreads what the first rank parses over all ranks, a batch at a time, so that no rank ever holds
 * the whole mesh. Each node number has a home rank, which gets that node and the elements whose
 * lowest corner it is.
 */
final class MeshScatter {
  private static final int RECORDS_PER_BATCH = 1 << 16;

  /** Nodes with close numbers are often neighbours, so runs of this many share a home. */
  private static final int RUN = 16;

  /** A record in a batch begins with its kind: one of these two, or an element's dimension. */
  private static final int NODE = 0;

  private static final int LINK = -1;

  private final Communicator communicator;
  private final Nodes homeNodes = new Nodes();
  private final List<List<FileElement>> elements =
      Stream.<List<FileElement>>generate(ArrayList::new).limit(4).toList();
  private final LongArrayList links = new LongArrayList();
  private Outbox batch = new Outbox();
  private long records;
  private long repeatedLabel = -1;

  MeshScatter(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Collective. Runs a parser, which feeds this object, on the first rank. */
  MeshSummary run(Path path, Supplier<MeshSummary> parser) {
    List<MeshSummary> parsed = new ArrayList<>(1);
    // The other ranks are in flush until the parser stops, whether or not it fails.
    communicator.agree(
        () -> {
          if (communicator.isRoot()) {
            try {
              parsed.add(parser.get());
            } catch (BadInputException e) {
              flush(false);
              throw e;
            }
          }
          boolean hasMore = true;
          while (hasMore) {
            hasMore = flush(false);
          }
          if (repeatedLabel >= 0) {
            throw new BadInputException("%s: node %d is defined twice", path, repeatedLabel);
          }
        });
    return MeshSummary.read(communicator.broadcast(0, out -> parsed.get(0).write(out)));
  }

  int home(long label) {
    return (int) (IndexHash.uniform(0, label / RUN) * communicator.size());
  }

  void node(long label, double[] position) {
    // Adding zero turns -0 into 0, so that equal positions have equal bits.
    batch
        .to(home(label))
        .put(NODE)
        .put(label)
        .putDouble(position[0] + 0.0)
        .putDouble(position[1] + 0.0)
        .putDouble(position[2] + 0.0);
    count();
  }

  /** Takes the numbers of the corners, and then of any other nodes. */
  void element(int dimension, long id, int group, int corners, long[] nodes, double[] positions) {
    if (dimension > 0) {
      FileElement element =
          new FileElement(
              id,
              records,
              group,
              Arrays.copyOf(nodes, corners),
              Arrays.copyOfRange(nodes, corners, nodes.length),
              positions);
      element.write(batch.to(home(element.lowestCorner())).put(dimension));
      count();
    }
  }

  /** Says that two nodes are copies of one periodic vertex. */
  void link(long first, long second) {
    batch.to(home(first)).put(LINK).put(first).put(second);
    count();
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
    if (kind == NODE) {
      long label = in.nextLong();
      repeatedLabel = homeNodes.indexOf(label) < 0 ? repeatedLabel : label;
      homeNodes.add(Node.at(label, in.nextDouble(), in.nextDouble(), in.nextDouble()));
    } else if (kind == LINK) {
      links.add(in.nextLong());
      links.add(in.nextLong());
    } else {
      elements.get(kind).add(FileElement.read(in));
    }
  }

  /** Collective. Those of the nodes with these numbers that the file defines. */
  Nodes fetch(LongStream labels) {
    Outbox questions = new Outbox();
    LongOpenHashSet.toSet(labels).forEach((long label) -> questions.to(home(label)).put(label));
    Nodes found = new Nodes();
    communicator
        .ask(
            questions,
            (in, out) -> {
              int node = homeNodes.indexOf(in.nextLong());
              if (node >= 0) {
                homeNodes.get(node).write(out);
              }
            })
        .forEachRecord(in -> found.add(Node.read(in)));
    return found;
  }

  Nodes homeNodes() {
    return homeNodes;
  }

  List<FileElement> elements(int dimension) {
    return elements.get(dimension);
  }

  /** Two node numbers for each link. */
  long[] links() {
    return links.toLongArray();
  }
}
