package org.cochain.internal.mesh;

import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;

/**
 * A corner of cells. Its label, which is not negative, names its vertex on all ranks; in a periodic
 * mesh the copies of a vertex are nodes with one label at different positions.
 *
 * @param shift the periods that this copy is moved by, packed so that they add; see {@link
 *     Periodicity}
 */
public record Node(long label, double[] position, long shift, Birth birth) {
  /**
   * A vertex's place in the history of bisections. Those of the first mesh have no parents, and a
   * generation that is not positive.
   *
   * @param firstParent the label of one end of the edge that the vertex bisects
   */
  public record Birth(int generation, long firstParent, long secondParent) {
    public static final Birth NONE = root(0);

    public static Birth root(int generation) {
      return new Birth(generation, -1, -1);
    }
  }

  public static Node at(long label, double... position) {
    return new Node(label, position, 0, Birth.NONE);
  }

  public static Node read(Message in) {
    return new Node(
        in.nextLong(),
        new double[] {in.nextDouble(), in.nextDouble(), in.nextDouble()},
        in.nextLong(),
        new Birth(in.nextInt(), in.nextLong(), in.nextLong()));
  }

  public void write(MessageWriter out) {
    out.put(label).putDouble(position[0]).putDouble(position[1]).putDouble(position[2]);
    out.put(shift).put(birth.generation).put(birth.firstParent).put(birth.secondParent);
  }

  public Node movedTo(double... newPosition) {
    return new Node(label, newPosition, shift, birth);
  }

  public Node withLabel(long newLabel) {
    return new Node(newLabel, position, shift, birth);
  }

  public Node withBirth(Birth newBirth) {
    return new Node(label, position, shift, newBirth);
  }
}
