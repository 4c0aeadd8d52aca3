package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Tags;

/** A material property, which is constant in each region. */
public record Coefficient(ByTag<Double> values) {
  public static Coefficient of(double everywhere) {
    return new Coefficient(ByTag.everywhere(everywhere));
  }

  /** Takes a user's value, and the name under which a bad one is refused. */
  Coefficient with(String name, String tag, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new BadInputException("%s must be finite and not negative, but is %s", name, value);
    }
    return new Coefficient(values.with(tag, value));
  }

  /** Whether a user has set it. A 1 for everywhere says no more than leaving it out. */
  public boolean isGiven() {
    return !values.tagged().isEmpty() || values.elsewhere() != 1;
  }

  public Coefficient times(double factor) {
    return new Coefficient(values.map(value -> factor * value));
  }

  public Coefficient inverse() {
    return new Coefficient(values.map(value -> 1 / value));
  }

  /** The value in each group of the regions. */
  public List<Double> byGroup(Tags regions) {
    return values.byGroup(regions);
  }

  /** The value in each of this rank's cells. */
  public IntToDoubleFunction byCell(DistributedMesh mesh) {
    double[] byGroup = byGroup(mesh.regions()).stream().mapToDouble(value -> value).toArray();
    Cells cells = mesh.cells();
    return cell -> byGroup[cells.group(cell)];
  }

  /** Collective. The least value in any cell. */
  public double least(DistributedMesh mesh) {
    DoubleStream own = IntStream.range(0, mesh.cells().size()).mapToDouble(byCell(mesh));
    return mesh.communicator().allReduce(own.min().orElse(Double.POSITIVE_INFINITY), Reduction.MIN);
  }

  /** Collective. Refuses a cell in which all these coefficients are zero, with the given fault. */
  public static void requirePositive(DistributedMesh mesh, String fault, Coefficient... summands) {
    IntStream groups = IntStream.range(0, mesh.cells().size()).map(mesh.cells()::group);
    mesh.communicator().agree(() -> requirePositive(mesh.regions(), groups, fault, summands));
  }

  /** The same for some groups of the regions, on this rank alone. */
  public static void requirePositive(
      Tags regions, IntStream groups, String fault, Coefficient... summands) {
    List<List<Double>> values = Stream.of(summands).map(c -> c.byGroup(regions)).toList();
    BitSet vanishing = new BitSet();
    IntStream.range(0, regions.groups().length)
        .filter(group -> values.stream().allMatch(byGroup -> byGroup.get(group) == 0))
        .forEach(vanishing::set);
    OptionalInt first = groups.filter(vanishing::get).findFirst();
    if (first.isPresent()) {
      String region = regions.label(regions.firstTag(first.getAsInt()));
      throw new BadInputException("%s in region %s", fault, region);
    }
  }
}
