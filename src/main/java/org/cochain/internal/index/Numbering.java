package org.cochain.internal.index;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.stream.IntStream;

/**
 * Gives local numbers to global indices as they turn up: the owned ones come first, and each other
 * index, a ghost, takes the next free number.
 */
public final class Numbering {
  private final Layout layout;
  private final LongArrayList ghosts = new LongArrayList();
  private final Long2IntOpenHashMap localOfGhost = new Long2IntOpenHashMap();

  public Numbering(Layout layout) {
    this.layout = layout;
  }

  /** Starts from the local numbers of a halo. */
  public static Numbering extending(Halo halo) {
    Numbering numbering = new Numbering(halo.layout());
    for (int local = halo.layout().localSize(); local < halo.size(); local++) {
      numbering.localOf(halo.globalOf(local));
    }
    return numbering;
  }

  public Layout layout() {
    return layout;
  }

  /** Owned indices plus the ghosts so far. */
  public int size() {
    return layout.localSize() + ghosts.size();
  }

  public int localOf(long global) {
    if (layout.owns(global)) {
      return (int) (global - layout.first());
    }
    int local = localOfGhost.getOrDefault(global, -1);
    if (local < 0) {
      local = size();
      localOfGhost.put(global, local);
      ghosts.add(global);
    }
    return local;
  }

  public long globalOf(int local) {
    return local < layout.localSize()
        ? layout.first() + local
        : ghosts.getLong(local - layout.localSize());
  }

  /** Collective. The owners of the ghosts so far. */
  public Owners ghostOwners() {
    return layout.ownersOf(ghosts.longStream());
  }

  /** The number here of each local number of a halo. */
  public int[] localsOf(Halo halo) {
    return IntStream.range(0, halo.size()).map(local -> localOf(halo.globalOf(local))).toArray();
  }
}
