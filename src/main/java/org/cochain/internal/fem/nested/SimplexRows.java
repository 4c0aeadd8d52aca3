package org.cochain.internal.fem.nested;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.index.Owners;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Genealogy;
import org.cochain.internal.precond.multilevel.LevelColumns;

/**
 * Matrix rows whose columns are simplices that have no numbers yet. Each goes to the owner of its
 * lowest vertex, which puts it on one of several lists; the lists then number the columns.
 */
final class SimplexRows {
  private final Genealogy genealogy;
  private final Numbering vertices;
  private final IntToLongFunction globalOf;
  private final Simplices columns;
  private final CsrBuilder rows;
  private final int[] sorted;

  /** For each column, the list that it is on and its place there, on its owner. */
  private int[] list = {};

  private int[] place = {};

  /** The columns of other ranks, and the owner of each. */
  private int[] foreign = {};

  private int[] owner = {};

  SimplexRows(Genealogy genealogy, int rowCount, int corners) {
    this.genealogy = genealogy;
    vertices = genealogy.vertices();
    globalOf = vertices::globalOf;
    columns = new Simplices(corners);
    rows = new CsrBuilder(rowCount, 2L * rowCount);
    sorted = new int[corners];
  }

  /** Adds a multiple of an oriented simplex to the current row. One with a vertex twice is zero. */
  void add(int[] simplex, double weight) {
    System.arraycopy(simplex, 0, sorted, 0, sorted.length);
    int sign = Simplices.sort(sorted, globalOf);
    if (sign != 0) {
      rows.accumulate(columns.numberOf(sorted), sign * weight);
    }
  }

  void endRow() {
    rows.endRow();
  }

  /** Collective. Appends each simplex that any rank named to the list that its vertices choose. */
  void enlist(List<Simplices> lists, ToIntFunction<int[]> choice) {
    Layout layout = vertices.layout();
    foreign = IntStream.range(0, columns.size()).filter(column -> !isOwned(column)).toArray();
    Owners owners = vertices.ghostOwners();
    owner =
        IntStream.of(foreign)
            .map(column -> owners.of(vertices.globalOf(columns.vertex(column, 0))))
            .toArray();
    Outbox questions = new Outbox();
    for (int i = 0; i < foreign.length; i++) {
      MessageWriter out = questions.to(owner[i]);
      for (int vertex : columns.read(foreign[i], sorted)) {
        out.put(vertices.globalOf(vertex));
      }
    }
    IntArrayList askers = new IntArrayList();
    IntArrayList asked = new IntArrayList();
    layout
        .communicator()
        .exchange(questions)
        .forEachRecord(
            in -> {
              Arrays.setAll(sorted, corner -> vertices.localOf(in.nextLong()));
              askers.add(in.source());
              asked.add(columns.numberOf(sorted));
            });
    genealogy.complete();

    list = new int[columns.size()];
    place = new int[columns.size()];
    for (int column = 0; column < list.length; column++) {
      if (isOwned(column)) {
        list[column] = choice.applyAsInt(columns.read(column, sorted));
        place[column] = lists.get(list[column]).add(sorted);
      }
    }
    Outbox answers = new Outbox();
    for (int i = 0; i < asked.size(); i++) {
      answers.to(askers.getInt(i)).put(list[asked.getInt(i)]).put(place[asked.getInt(i)]);
    }
    Inbox replies = layout.communicator().exchange(answers);
    for (int i = 0; i < foreign.length; i++) {
      Message reply = replies.from(owner[i]);
      list[foreign[i]] = reply.nextInt();
      place[foreign[i]] = reply.nextInt();
    }
  }

  /** Collective. One matrix for each list that occurs, once the lists are final. */
  Map<Integer, SparseMatrix> build(Layout range, List<Layout> lists) {
    long[] global = globalColumns(lists);
    Csr entries = rows.build();
    LevelColumns blocks = new LevelColumns(range, lists);
    for (int row = 0; row < entries.rows(); row++) {
      for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
        if (entries.value()[k] != 0) {
          blocks.add(list[entries.column()[k]], global[entries.column()[k]], entries.value()[k]);
        }
      }
      blocks.endRow();
    }
    return blocks.build();
  }

  private boolean isOwned(int column) {
    return columns.vertex(column, 0) < vertices.layout().localSize();
  }

  private long[] globalColumns(List<Layout> lists) {
    long[] global = new long[list.length];
    Arrays.setAll(global, column -> lists.get(list[column]).first() + place[column]);
    Outbox questions = new Outbox();
    for (int i = 0; i < foreign.length; i++) {
      questions.to(owner[i]).put(list[foreign[i]]);
    }
    Inbox firsts =
        vertices
            .layout()
            .communicator()
            .ask(questions, (in, out) -> out.put(lists.get(in.nextInt()).first()));
    for (int i = 0; i < foreign.length; i++) {
      global[foreign[i]] = firsts.from(owner[i]).nextLong() + place[foreign[i]];
    }
    return global;
  }
}
