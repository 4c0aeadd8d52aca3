package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;

/** Settles which rank owns each vertex and what its global number is, through the labels' homes. */
final class VertexDirectory {
  private final Communicator communicator;
  private final NodeTable nodes;

  /** For each label at home here, the ranks whose cells use it, ascending. The first owns it. */
  private final Long2ObjectOpenHashMap<IntArrayList> users = new Long2ObjectOpenHashMap<>();

  private final Halo halo;
  private final int[] vertexOfNode;

  /** Collective. Numbers each rank's vertices in the given order of its nodes. */
  VertexDirectory(Communicator communicator, NodeTable nodes, int[] order) {
    this.communicator = communicator;
    this.nodes = nodes;
    long[] owner = askHomes(order, (asker, label) -> register(asker, label));
    int[] owned = Arrays.stream(order).filter(node -> owner[node] == communicator.rank()).toArray();
    int[] foreign =
        Arrays.stream(order).filter(node -> owner[node] != communicator.rank()).toArray();
    Layout layout = Layout.ofLocalSize(communicator, owned.length);
    vertexOfNode = new int[nodes.size()];
    for (int vertex = 0; vertex < owned.length; vertex++) {
      vertexOfNode[owned[vertex]] = vertex;
    }
    long[] global =
        ask(
            foreign,
            node -> (int) owner[node],
            (asker, label) -> layout.first() + vertexOfNode[nodes.indexOf(label)]);
    halo =
        new Halo(layout, Arrays.stream(foreign).mapToLong(node -> global[node]).sorted().toArray());
    for (int node : foreign) {
      vertexOfNode[node] = halo.localOf(global[node]);
    }
  }

  Halo halo() {
    return halo;
  }

  /** The local number of the vertex with a label, or -1 if no cell on this rank uses it. */
  int vertexOf(long label) {
    int node = nodes.indexOf(label);
    return node < 0 ? -1 : vertexOfNode[node];
  }

  /** Collective. Copies each facet to all ranks that have its first corner. */
  ElementList deliver(ElementList facets) {
    Outbox toHomes = new Outbox();
    for (int facet = 0; facet < facets.size(); facet++) {
      facets.write(facet, toHomes.to(NodeTable.home(facets.label(facet, 0), communicator)));
    }
    ElementList atHome = new ElementList(facets.corners() - 1);
    communicator.exchange(toHomes).forEachRecord(atHome::read);
    Outbox toUsers = new Outbox();
    for (int facet = 0; facet < atHome.size(); facet++) {
      for (int rank : users.getOrDefault(atHome.label(facet, 0), IntArrayList.of())) {
        atHome.write(facet, toUsers.to(rank));
      }
    }
    ElementList delivered = new ElementList(facets.corners() - 1);
    communicator.exchange(toUsers).forEachRecord(delivered::read);
    return delivered;
  }

  private int register(int user, long label) {
    IntArrayList ranks = users.computeIfAbsent(label, (long unused) -> new IntArrayList(2));
    ranks.add(user);
    return ranks.getInt(0);
  }

  private interface Answer {
    long about(int asker, long label);
  }

  private long[] askHomes(int[] subjects, Answer answer) {
    return ask(subjects, node -> NodeTable.home(nodes.label(node), communicator), answer);
  }

  /** Asks one rank about each of some nodes, and returns the answers indexed by node. */
  private long[] ask(int[] subjects, IntUnaryOperator whom, Answer answer) {
    Outbox questions = new Outbox();
    for (int node : subjects) {
      questions.to(whom.applyAsInt(node)).put(nodes.label(node));
    }
    Inbox replies =
        communicator.ask(questions, (in, out) -> out.put(answer.about(in.source(), in.nextLong())));
    long[] answers = new long[nodes.size()];
    for (int node : subjects) {
      answers[node] = replies.from(whom.applyAsInt(node)).nextLong();
    }
    return answers;
  }
}
