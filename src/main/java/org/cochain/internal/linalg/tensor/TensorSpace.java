package org.cochain.internal.linalg.tensor;

import java.util.List;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;

/** The vectors with a grid for each component. A rank holds its slab of each in turn. */
public record TensorSpace(Slabs.Cache cache, List<Slabs> components, Blocks blocks) {
  /** A function of a component and the indices along x, y and z. */
  public interface Entries {
    double at(int component, int i, int j, int k);
  }

  /** Collective. The space of the results of some products, one for each component. */
  public static TensorSpace of(Slabs.Cache cache, List<Kronecker> products) {
    List<Slabs> components =
        products.stream().map(p -> cache.of(p.x().rows(), p.y().rows(), p.z().rows())).toList();
    return new TensorSpace(
        cache, components, new Blocks(components.stream().map(Slabs::layout).toList()));
  }

  public Layout layout() {
    return blocks.whole();
  }

  /** Where one of this rank's planes starts among its entries. */
  public int start(int component, int plane) {
    Slabs slabs = components.get(component);
    return blocks.start(component) + (plane - slabs.first()) * slabs.planeSize();
  }

  public Vector vector(Entries entries) {
    Vector vector = Vector.zeros(layout());
    forEachPoint((at, component, i, j, k) -> vector.values()[at] = entries.at(component, i, j, k));
    return vector;
  }

  /** Takes a point's local index, its component, and its indices along x, y and z. */
  interface PointVisitor {
    void visit(int at, int component, int i, int j, int k);
  }

  void forEachPoint(PointVisitor visitor) {
    int at = 0;
    for (int component = 0; component < components.size(); component++) {
      Slabs slabs = components.get(component);
      for (int k = slabs.first(); k < slabs.end(); k++) {
        for (int point = 0; point < slabs.planeSize(); point++) {
          visitor.visit(at++, component, point % slabs.lineSize(), point / slabs.lineSize(), k);
        }
      }
    }
  }

  /** For each component, the global index of the first point of each of its planes. */
  long[][] globalPlaneStarts() {
    long[][] starts =
        components.stream().map(slabs -> new long[slabs.planes()]).toArray(long[][]::new);
    int ranks = layout().communicator().size();
    long next = 0;
    for (int rank = 0; rank < ranks; rank++) {
      for (int component = 0; component < starts.length; component++) {
        int planes = starts[component].length;
        for (int k = (int) Layout.shareStart(planes, rank, ranks);
            k < Layout.shareStart(planes, rank + 1, ranks);
            k++) {
          starts[component][k] = next;
          next += components.get(component).planeSize();
        }
      }
    }
    return starts;
  }

  /**
   * Collective. The vector with one whole component after another, which is the same on any number
   * of ranks.
   */
  public Vector stacked(Vector x) {
    long[] places = new long[layout().localSize()];
    long before = 0;
    for (int component = 0; component < components.size(); component++) {
      Layout part = blocks.part(component);
      for (int i = 0; i < part.localSize(); i++) {
        places[blocks.start(component) + i] = before + part.first() + i;
      }
      before += part.globalSize();
    }
    return x.scattered(new IndexScatter(layout(), places));
  }
}
