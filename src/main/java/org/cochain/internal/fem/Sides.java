package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.SideTag;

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
    BitSet groups = new BitSet();
    tags.stream()
        .filter(tag -> !tag.equals(WeakForm.OUTER))
        .flatMapToInt(tag -> IntStream.of(mesh.piece().info().boundaries().groupsWith(tag)))
        .forEach(groups::set);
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

  /**
   * Collective. Shows the essential sides with the value for all, and then each tag's with its own.
   */
  public static void forEachValue(
      DistributedMesh mesh,
      BitSet essential,
      ByTag<Field> data,
      BiConsumer<BitSet, Field> visitor) {
    visitor.accept(essential, data.elsewhere());
    for (Map.Entry<String, Field> entry : data.tagged()) {
      BitSet sides = tagged(mesh, List.of(entry.getKey()));
      if (mesh.communicator().any(!sides.stream().allMatch(essential::get))) {
        throw WeakForm.valueWithoutCondition(entry.getKey());
      }
      visitor.accept(sides, entry.getValue());
    }
  }
}
