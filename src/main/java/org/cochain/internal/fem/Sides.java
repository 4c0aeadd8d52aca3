package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Tags;

/** Sets of this rank's cells' sides, each side as one bit. */
public final class Sides {
  private static final int MOST_SIDES = 6;

  private Sides() {}

  public static int bit(int cell, int side) {
    return cell * MOST_SIDES + side;
  }

  public static int cell(int bit) {
    return bit / MOST_SIDES;
  }

  public static int side(int bit) {
    return bit % MOST_SIDES;
  }

  /** The sides with some boundary tags, or {@link WeakForm#OUTER}. */
  public static BitSet tagged(DistributedMesh mesh, List<String> tags) {
    boolean includesOuter = tags.contains(WeakForm.OUTER);
    BitSet groups = groups(mesh.piece().info().boundaries(), tags);
    BitSet sides = new BitSet();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int side = 0; includesOuter && side < mesh.cells().shape(cell).sides().length; side++) {
        if (mesh.isOuter(cell, side)) {
          sides.set(bit(cell, side));
        }
      }
      for (int tag : mesh.cells().sideTags(cell)) {
        if (groups.get(SideTag.group(tag))) {
          sides.set(bit(cell, SideTag.side(tag)));
        }
      }
    }
    return sides;
  }

  /** The groups that carry any of some tags, apart from {@link WeakForm#OUTER}. */
  public static BitSet groups(Tags boundaries, List<String> tags) {
    return tags.stream()
        .filter(tag -> !tag.equals(WeakForm.OUTER))
        .flatMapToInt(tag -> IntStream.of(boundaries.groupsWith(tag)))
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /** Collective. {@link ByTag#forEachOn} for the essential sides of a mesh. */
  public static void forEachValue(
      DistributedMesh mesh,
      BitSet essential,
      ByTag<Field> data,
      BiConsumer<BitSet, Field> visitor) {
    data.forEachOn(
        essential,
        tags -> tagged(mesh, tags),
        sides -> !mesh.communicator().any(!sides.stream().allMatch(essential::get)),
        visitor);
  }
}
