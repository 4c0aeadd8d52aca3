package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Layout;

/**
 * Global numbers for things that each rank has listed, of which other ranks may list some too. The
 * lowest rank that lists a thing owns it, and numbers its things in the order of its list.
 *
 * @param local for each place in this rank's list, the local number in the halo
 */
public record SharedNumbering(Halo halo, int[] local) {
  /**
   * Collective.
   *
   * @param doubtful the places in the list that other ranks may list too
   * @param byKey the {@link KeyNumbering} of their keys
   */
  public static SharedNumbering of(int count, int[] doubtful, IndexScatter byKey) {
    Communicator communicator = byKey.layout().communicator();
    long[] owner = byKey.combine(i -> communicator.rank(), Reduction.MIN);
    int[] foreign =
        IntStream.range(0, doubtful.length).filter(i -> owner[i] != communicator.rank()).toArray();
    int[] local = new int[count];
    for (int i : foreign) {
      local[doubtful[i]] = -1;
    }
    for (int place = 0, owned = 0; place < count; place++) {
      local[place] = local[place] < 0 ? -1 : owned++;
    }
    Layout layout = Layout.ofLocalSize(communicator, count - foreign.length);
    long[] global =
        byKey.combine(
            i -> local[doubtful[i]] < 0 ? -1 : layout.first() + local[doubtful[i]], Reduction.MAX);
    Halo halo =
        new Halo(layout, Arrays.stream(foreign).mapToLong(i -> global[i]).sorted().toArray());
    for (int i : foreign) {
      local[doubtful[i]] = halo.localOf(global[i]);
    }
    return new SharedNumbering(halo, local);
  }

  /** Takes over a table of places in the list, and turns them into local numbers. */
  Entities toEntities(int perCell, int[] ofCells) {
    for (int at = 0; at < ofCells.length; at++) {
      ofCells[at] = ofCells[at] < 0 ? -1 : local[ofCells[at]];
    }
    return new Entities(halo, perCell, ofCells);
  }
}
