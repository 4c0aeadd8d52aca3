package org.cochain.internal.problem.estimate;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.fem.Sides;
import org.cochain.internal.index.Halo;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;

/**
 * Sums the terms of an estimator into an indicator for each cell. A jump needs the traces from both
 * cells of a side, so the first is kept until the second cell is visited. If that is on another
 * rank, the two are exchanged at the end.
 */
final class Residuals {
  /** One cell's share of a {@link Jump} on one side. */
  private record Trace(int part, double size, double coefficient, double[] values) {}

  private record Half(int cell, Trace[] traces) {}

  private final DistributedMesh mesh;
  private final Entities sides;
  private final CellCalculus cell;
  private final BitSet constrained;
  private final double[][] sums;
  private final List<Jump> jumps = new ArrayList<>();
  private final Int2ObjectOpenHashMap<Half> waiting = new Int2ObjectOpenHashMap<>();

  /**
   * Collective. There are no terms on the constrained {@link Sides}, where the test functions
   * vanish.
   */
  Residuals(DistributedMesh mesh, CellCalculus cell, BitSet constrained, int parts) {
    this.mesh = mesh;
    this.cell = cell;
    sides = mesh.entities(mesh.dimension() - 1);
    sums = new double[parts][mesh.cells().size()];
    double[] marks = new double[sides.halo().size()];
    constrained.stream().forEach(bit -> marks[sides.of(Sides.cell(bit), Sides.side(bit))] = 1);
    sides.halo().total(marks);
    this.constrained = new BitSet();
    IntStream.range(0, marks.length).filter(side -> marks[side] > 0).forEach(this.constrained::set);
  }

  /** Collective. Runs {@code terms} on each cell, and returns each part's indicators. */
  double[][] sum(Runnable terms) {
    mesh.piece()
        .agreeOnCells(
            index -> {
              cell.moveTo(index);
              jumps.clear();
              terms.run();
              for (int side = 0; side <= mesh.dimension(); side++) {
                visit(index, side);
              }
            });
    meetAcrossRanks();
    return sums;
  }

  /** The term weight |v|^2 on the present cell. */
  void add(int part, double weight, Values v) {
    sums[part][cell.index()] += weight * cell.squaredNorm(v);
  }

  void add(Jump jump) {
    jumps.add(jump);
  }

  private void visit(int index, int side) {
    int entity = sides.of(index, side);
    if (constrained.get(entity)) {
      return;
    }
    boolean isOuter = mesh.isOuter(index, side);
    Half own = new Half(index, new Trace[jumps.size()]);
    for (int k = 0; k < own.traces.length; k++) {
      Jump jump = jumps.get(k);
      Values data = isOuter ? jump.outside().apply(side) : null;
      own.traces[k] =
          new Trace(
              jump.part(),
              jump.size().applyAsDouble(side),
              jump.coefficient(),
              cell.trace(jump.adjoint(), data == null ? jump.v() : jump.v().minus(data), side));
    }
    Half other = waiting.remove(entity);
    if (isOuter) {
      for (Trace trace : own.traces) {
        book(own.cell, trace, trace.coefficient, new double[trace.values.length]);
      }
    } else if (other == null) {
      waiting.put(entity, own);
    } else {
      for (int k = 0; k < own.traces.length; k++) {
        book(own.cell, own.traces[k], other.traces[k].coefficient, other.traces[k].values);
        book(other.cell, other.traces[k], own.traces[k].coefficient, own.traces[k].values);
      }
    }
  }

  private void book(int index, Trace own, double otherCoefficient, double[] other) {
    double square = 0;
    for (int i = 0; i < other.length; i++) {
      square += (own.values[i] + other[i]) * (own.values[i] + other[i]);
    }
    double coefficient = Math.max(own.coefficient, otherCoefficient);
    sums[own.part][index] += coefficient > 0 ? own.size / coefficient * square : 0;
  }

  private void meetAcrossRanks() {
    Halo halo = sides.halo();
    int[] ghosts =
        waiting
            .keySet()
            .intStream()
            .filter(side -> side >= halo.layout().localSize())
            .sorted()
            .toArray();
    Outbox questions = new Outbox();
    for (int side : ghosts) {
      write(waiting.get(side), questions.to(halo.ownerOf(side)).put(halo.globalOf(side)));
    }
    Inbox replies =
        mesh.communicator()
            .ask(
                questions,
                (in, out) -> {
                  Half own = waiting.get(halo.localOf(in.nextLong()));
                  meet(own, in);
                  write(own, out);
                });
    for (int side : ghosts) {
      meet(waiting.get(side), replies.from(halo.ownerOf(side)));
    }
  }

  private static void write(Half half, MessageWriter out) {
    for (Trace trace : half.traces) {
      out.putDouble(trace.coefficient);
      DoubleStream.of(trace.values).forEach(out::putDouble);
    }
  }

  private void meet(Half own, Message other) {
    for (Trace trace : own.traces) {
      double coefficient = other.nextDouble();
      double[] values = new double[trace.values.length];
      Arrays.setAll(values, i -> other.nextDouble());
      book(own.cell, trace, coefficient, values);
    }
  }
}
