package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A side of a cell and a group of boundary tags that it carries, packed into an int. */
public final class SideTag {
  public static final int[] NONE = {};

  private static final int SIDE_BITS = 3;

  private SideTag() {}

  public static int of(int side, int group) {
    return group << SIDE_BITS | side;
  }

  public static int side(int tag) {
    return tag & ((1 << SIDE_BITS) - 1);
  }

  public static int group(int tag) {
    return tag >> SIDE_BITS;
  }

  /** The groups on one side, given all the tags of its cell. */
  public static IntStream groupsOn(int side, int[] tags) {
    return Arrays.stream(tags).filter(tag -> side(tag) == side).map(SideTag::group);
  }
}
