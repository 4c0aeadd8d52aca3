package org.cochain.internal.precond.multilevel.edge;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Owners;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.multilevel.Multilevel;

/**
 * Joins coarse nodes by paths of two edges (Shen and others, Algorithm 4.3). A fine node is the
 * middle of one path at most, two coarse nodes have one path at most, and none joins two added
 * nodes.
 */
final class Paths {
  /** Two entries of a middle node's row in the transposed gradient. */
  private record Path(int in, int out) {}

  private record Ends(long lower, long higher) {}

  private final Layout nodes;
  private final SparseMatrix stars;

  /** For each column of the stars that has one coarse end, that node; and -1 if it has none. */
  private final long[] coarseEnd;

  private final double[] isAtWall;

  private Paths(NodeGraph graph, boolean[] isCoarse) {
    nodes = graph.nodes();
    stars = graph.gradient().transpose();
    coarseEnd =
        DoubleStream.of(
                sumOverEnds(
                    graph, node -> isCoarse[node] ? (double) (nodes.first() + node + 1) : 0))
            .mapToLong(sum -> (long) sum - 1)
            .toArray();
    isAtWall = sumOverEnds(graph, node -> graph.isAdded()[node] ? 1 : 0);
  }

  /** Collective. R, whose rows sum the two edges of a path in its direction. */
  static SparseMatrix restriction(NodeGraph graph, boolean[] isCoarse) {
    Paths paths = new Paths(graph, isCoarse);
    return paths.asRows(
        paths.choose(
            IntStream.range(0, isCoarse.length)
                .filter(node -> !isCoarse[node])
                .mapToObj(paths::through)
                .filter(options -> !options.isEmpty())
                .toList()));
  }

  private double[] sumOverEnds(NodeGraph graph, IntToDoubleFunction ofNode) {
    Vector values = Vector.of(nodes, node -> ofNode.applyAsDouble((int) (node - nodes.first())));
    return stars
        .columns()
        .extend(graph.gradient().map((row, column, sign) -> 1).times(values).values());
  }

  private Deque<Path> through(int middle) {
    Csr edges = stars.local();
    Deque<Path> options = new ArrayDeque<>();
    for (int out = edges.start()[middle]; out < edges.start()[middle + 1]; out++) {
      for (int in = edges.start()[middle]; in < out; in++) {
        Path path = new Path(in, out);
        Ends ends = endsOf(path);
        boolean joinsWalls = isAtWall[edges.column()[in]] > 0 && isAtWall[edges.column()[out]] > 0;
        if (ends.lower >= 0 && ends.lower != ends.higher && !joinsWalls) {
          options.add(path);
        }
      }
    }
    return options;
  }

  private Ends endsOf(Path path) {
    long from = coarseEnd[stars.local().column()[path.in]];
    long to = coarseEnd[stars.local().column()[path.out]];
    return new Ends(Math.min(from, to), Math.max(from, to));
  }

  /** Each middle node offers its paths in turn, to the owner of their lower end. */
  private List<Path> choose(List<Deque<Path>> middles) {
    Communicator communicator = nodes.communicator();
    Set<Ends> joined = new HashSet<>();
    List<Path> chosen = new ArrayList<>();
    List<Deque<Path>> waiting = middles;
    while (communicator.any(!waiting.isEmpty())) {
      Owners owners =
          nodes.ownersOf(waiting.stream().mapToLong(options -> endsOf(options.getFirst()).lower));
      Outbox offers = new Outbox();
      for (Deque<Path> options : waiting) {
        Ends ends = endsOf(options.getFirst());
        offers.to(owners.of(ends.lower)).put(ends.lower).put(ends.higher);
      }
      Inbox replies =
          communicator.ask(
              offers,
              (in, out) -> out.put(joined.add(new Ends(in.nextLong(), in.nextLong())) ? 1 : 0));
      List<Deque<Path>> refused = new ArrayList<>();
      for (Deque<Path> options : waiting) {
        Path path = options.removeFirst();
        if (replies.from(owners.of(endsOf(path).lower)).nextInt() == 1) {
          chosen.add(path);
        } else if (!options.isEmpty()) {
          refused.add(options);
        }
      }
      waiting = refused;
    }
    return chosen;
  }

  private SparseMatrix asRows(List<Path> paths) {
    Layout coarse = Layout.ofLocalSize(nodes.communicator(), paths.size());
    MatrixBuilder rows =
        new MatrixBuilder(
            coarse.gathered(Multilevel.ROWS_PER_RANK), stars.domain(), 2L * paths.size());
    Csr edges = stars.local();
    long row = coarse.first();
    for (Path path : paths) {
      rows.add(row, stars.columns().globalOf(edges.column()[path.in]), edges.value()[path.in]);
      rows.add(row++, stars.columns().globalOf(edges.column()[path.out]), -edges.value()[path.out]);
    }
    return rows.build();
  }
}
