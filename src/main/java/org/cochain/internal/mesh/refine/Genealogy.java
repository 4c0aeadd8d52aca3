package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Directory;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.index.Owners;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;

/**
 * The history of a bisected mesh, by levels: each vertex's level, its parents, which are of lower
 * levels, and the levels that change its hat function. Those are its own and its children's.
 * Vertices have local numbers; one of another rank is known after the next {@link #complete}.
 */
public final class Genealogy {
  private final Numbering vertices;
  private final int top;

  /**
   * The words of a vertex's record: its label, level, two parents, and a bit for each changing
   * level.
   */
  private final int stride;

  private static final int LEVEL = 1;
  private static final int PARENTS = 2;
  private static final int CHANGES = 4;

  private final LongArrayList records;

  /**
   * Collective. Level 0 is the history's coarse mesh.
   *
   * @param byGeneration whether each generation is a level, or as many as halve every edge
   */
  public Genealogy(BisectionHistory history, boolean byGeneration) {
    DistributedMesh mesh = history.fine();
    Entities entities = mesh.entities(0);
    Nodes nodes = mesh.piece().nodes();
    int base = youngest(history.coarse());
    BisectionRule rule = new BisectionRule(Math.max(1, mesh.piece().info().generationsPerLevel()));
    IntUnaryOperator levelOf =
        generation ->
            generation <= base ? 0 : byGeneration ? generation - base : rule.level(generation);
    top = levelOf.applyAsInt(youngest(mesh));
    stride = CHANGES + top / Long.SIZE + 1;
    vertices = Numbering.extending(entities.halo());
    long[] own = new long[Math.multiplyExact(stride, entities.layout().localSize())];
    entities.forEachOwned(
        (vertex, cell, corner) -> {
          Node node = nodes.get(mesh.cells().node(cell, corner));
          int level = levelOf.applyAsInt(node.birth().generation());
          own[stride * vertex] = node.label();
          own[stride * vertex + LEVEL] = level;
          own[stride * vertex + PARENTS] = level == 0 ? node.label() : node.birth().firstParent();
          own[stride * vertex + PARENTS + 1] =
              level == 0 ? node.label() : node.birth().secondParent();
        });
    records = LongArrayList.wrap(own);
    numberParents(own);
    markChanges(own);
    complete();
  }

  private static int youngest(DistributedMesh mesh) {
    Nodes nodes = mesh.piece().nodes();
    int own = IntStream.range(0, nodes.size()).map(nodes::generation).reduce(0, Math::max);
    return (int) mesh.communicator().allReduce(own, Reduction.MAX);
  }

  /** Replaces the parents' labels by their global numbers. */
  private void numberParents(long[] own) {
    Layout layout = vertices.layout();
    Directory numbers = new Directory(layout, vertex -> own[stride * vertex]);
    IntUnaryOperator word = key -> key / 2 * stride + PARENTS + key % 2;
    long[] found = numbers.find(2 * layout.localSize(), key -> own[word.applyAsInt(key)]);
    for (int key = 0; key < found.length; key++) {
      own[word.applyAsInt(key)] = found[key];
    }
  }

  private void markChanges(long[] own) {
    Layout layout = vertices.layout();
    IntFunction<LongStream> changedBy =
        vertex ->
            LongStream.of(
                layout.first() + vertex,
                own[stride * vertex + PARENTS],
                own[stride * vertex + PARENTS + 1]);
    Owners owners =
        layout.ownersOf(
            IntStream.range(0, layout.localSize()).boxed().flatMapToLong(changedBy::apply));
    Outbox news = new Outbox();
    for (int vertex = 0; vertex < layout.localSize(); vertex++) {
      int level = level(vertex);
      changedBy.apply(vertex).forEach(global -> news.to(owners.of(global)).put(global).put(level));
    }
    layout
        .communicator()
        .exchange(news)
        .forEachRecord(
            in -> {
              int vertex = (int) (in.nextLong() - layout.first());
              int level = in.nextInt();
              own[stride * vertex + CHANGES + level / Long.SIZE] |= 1L << (level % Long.SIZE);
            });
  }

  /**
   * Collective. Fetches the records of the vertices that have got local numbers since the last
   * call.
   */
  public void complete() {
    long[] missing =
        IntStream.range(records.size() / stride, vertices.size())
            .mapToLong(vertices::globalOf)
            .toArray();
    new IndexScatter(vertices.layout(), missing)
        .fetch(
            (vertex, out) ->
                out.putLongs(
                    Arrays.copyOfRange(records.elements(), stride * vertex, stride * (vertex + 1))),
            (place, in) -> records.addElements(records.size(), in.nextLongs()));
  }

  /** It begins as the halo of the fine mesh's vertices. */
  public Numbering vertices() {
    return vertices;
  }

  /** The highest level. */
  public int top() {
    return top;
  }

  public long label(int vertex) {
    return records.getLong(stride * vertex);
  }

  public int level(int vertex) {
    return (int) records.getLong(stride * vertex + LEVEL);
  }

  /** The local number of parent 0 or 1. */
  public int parent(int vertex, int which) {
    return vertices.localOf(records.getLong(stride * vertex + PARENTS + which));
  }

  /**
   * The highest level up to a given one that changes a vertex's hat function; -1 before its birth.
   */
  public int lastChange(int vertex, int upTo) {
    long allowed = -1L >>> (Long.SIZE - 1 - upTo % Long.SIZE);
    for (int word = upTo / Long.SIZE; word >= 0; word--, allowed = -1L) {
      long bits = records.getLong(stride * vertex + CHANGES + word) & allowed;
      if (bits != 0) {
        return Long.SIZE * (word + 1) - 1 - Long.numberOfLeadingZeros(bits);
      }
    }
    return -1;
  }

  /** For each level, the number of vertices that it has and of those that it changes. */
  public record Sizes(long[] present, long[] changed) {}

  /** Collective. */
  public Sizes count() {
    Sizes sizes = new Sizes(new long[top + 1], new long[top + 1]);
    for (int vertex = 0; vertex < vertices.layout().localSize(); vertex++) {
      sizes.present[level(vertex)]++;
      for (int level = lastChange(vertex, top); level > 0; level = lastChange(vertex, level - 1)) {
        sizes.changed[level]++;
      }
    }
    Arrays.parallelPrefix(sizes.present, Long::sum);
    vertices.layout().communicator().allReduce(sizes.present, Reduction.SUM);
    vertices.layout().communicator().allReduce(sizes.changed, Reduction.SUM);
    return sizes;
  }
}
