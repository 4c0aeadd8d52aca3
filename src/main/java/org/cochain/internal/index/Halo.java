package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.NeighbourExchange;
import org.cochain.internal.comm.Neighbours;
import org.cochain.internal.comm.Outbox;

/**
 * A rank's owned indices together with its ghosts, the indices of other ranks that it refers to,
 * and the exchanges between ghosts and owners. Local numbers run over the owned indices and then
 * over the ghosts in ascending order; an array indexed so is called extended.
 */
public final class Halo {
  private final Layout layout;
  private final long[] ghosts;
  private final Owners ghostOwners;
  private final Neighbours readers;
  private final int[] shared;
  private final double[] sharedValues;
  private final double[] ghostValues;
  private final NeighbourExchange toGhosts;
  private final NeighbourExchange toOwners;

  /** Collective. {@code ghosts} are distinct, ascending, and owned by other ranks. */
  public Halo(Layout layout, long[] ghosts) {
    this.layout = layout;
    this.ghosts = ghosts;
    ghostOwners = layout.ownersOf(LongStream.of(ghosts));
    Outbox requests = new Outbox();
    for (long ghost : ghosts) {
      requests.to(ghostOwners.of(ghost)).put(ghost);
    }
    Neighbours owners = destinationsOf(requests);
    List<Message> requested = layout.communicator().exchange(requests).messages();
    IntArrayList indices = new IntArrayList();
    readers = new Neighbours(new int[requested.size()], new int[requested.size() + 1]);
    for (int i = 0; i < requested.size(); i++) {
      Message request = requested.get(i);
      while (request.hasMore()) {
        indices.add((int) (request.nextLong() - layout.first()));
      }
      readers.ranks()[i] = request.source();
      readers.start()[i + 1] = indices.size();
    }
    shared = indices.toIntArray();
    sharedValues = new double[shared.length];
    ghostValues = new double[ghosts.length];
    toGhosts = layout.communicator().neighbourExchange(readers, owners);
    toOwners = layout.communicator().neighbourExchange(owners, readers);
  }

  private static Neighbours destinationsOf(Outbox outbox) {
    int[] ranks = outbox.destinations();
    int[] start = new int[ranks.length + 1];
    for (int i = 0; i < ranks.length; i++) {
      start[i + 1] = start[i] + outbox.to(ranks[i]).size();
    }
    return new Neighbours(ranks, start);
  }

  public Layout layout() {
    return layout;
  }

  /** Owned indices plus ghosts. */
  public int size() {
    return layout.localSize() + ghosts.length;
  }

  public long globalOf(int local) {
    return local < layout.localSize() ? layout.first() + local : ghosts[local - layout.localSize()];
  }

  /** The rank that owns the index with a local number. */
  public int ownerOf(int local) {
    return local < layout.localSize()
        ? layout.communicator().rank()
        : ghostOwners.of(globalOf(local));
  }

  /** The local number of an owned index or a ghost. */
  public int localOf(long global) {
    return layout.owns(global)
        ? (int) (global - layout.first())
        : layout.localSize() + Arrays.binarySearch(ghosts, global);
  }

  /** Collective. Starts sending owned values to the ranks that have them as ghosts. */
  public void startUpdate(double[] owned) {
    for (int k = 0; k < shared.length; k++) {
      sharedValues[k] = owned[shared[k]];
    }
    toGhosts.start(sharedValues);
  }

  /** Returns the ghosts' values, in a buffer that the next exchange reuses. */
  public double[] finishUpdate() {
    toGhosts.finish(ghostValues);
    return ghostValues;
  }

  /** Collective. The ghosts' values, in a new array. */
  public double[] ghostsOf(double[] owned) {
    startUpdate(owned);
    return finishUpdate().clone();
  }

  /** Collective. Starts sending one term for each ghost to its owner. */
  public void startAccumulate(double[] ghostTerms) {
    toOwners.start(ghostTerms);
  }

  /** Adds the terms of other ranks to the owned values, in rank order. */
  public void finishAccumulate(double[] owned) {
    toOwners.finish(sharedValues);
    for (int k = 0; k < shared.length; k++) {
      owned[shared[k]] += sharedValues[k];
    }
  }

  /** Collective. Overwrites the ghost entries of an extended array with their owners' values. */
  public void update(double[] extended) {
    startUpdate(extended);
    System.arraycopy(finishUpdate(), 0, extended, layout.localSize(), ghosts.length);
  }

  /** Collective. Adds the ghost entries of an extended array to their owners' entries. */
  public void accumulate(double[] extended) {
    System.arraycopy(extended, layout.localSize(), ghostValues, 0, ghosts.length);
    startAccumulate(ghostValues);
    finishAccumulate(extended);
  }

  /**
   * Collective. Replaces each entry of an extended array by the sum of all ranks' entries for it.
   */
  public void total(double[] extended) {
    accumulate(extended);
    update(extended);
  }

  /** Collective. Returns the owned values followed by the ghosts', in a new array. */
  public double[] extend(double[] owned) {
    double[] extended = Arrays.copyOf(owned, size());
    update(extended);
    return extended;
  }

  /** Collective. Sums all ranks' terms for each index; the argument is overwritten. */
  public double[] sum(double[] extendedTerms) {
    accumulate(extendedTerms);
    return Arrays.copyOf(extendedTerms, layout.localSize());
  }

  /** Writes a record about one owned index. */
  public interface RecordWriter {
    void write(int owned, MessageWriter out);
  }

  /** Collective. Sends records of any length; the inbox holds one for each ghost, in order. */
  public Inbox sendToGhosts(RecordWriter record) {
    Outbox outbox = new Outbox();
    for (int i = 0; i < readers.count(); i++) {
      MessageWriter out = outbox.to(readers.ranks()[i]);
      for (int k = readers.start()[i]; k < readers.start()[i + 1]; k++) {
        record.write(shared[k], out);
      }
    }
    return layout.communicator().exchange(outbox);
  }
}
