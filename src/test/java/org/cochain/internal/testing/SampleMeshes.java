package org.cochain.internal.testing;

/**
 * The rectangle [0, 2] x [0, 1] in two layers, with gaps in its node numbers and an unused node.
 */
public final class SampleMeshes {
  private static final String NAMES =
      """
      $PhysicalNames
      5
      1 11 "ground"
      1 12 "électrode"
      2 1 "left layer"
      2 2 "right layer"
      2 3 "both"
      $EndPhysicalNames
      """;

  public static final String TWO_LAYERS_22 =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
          + NAMES
          + """
          $Nodes
          7
          10 0 0 5
          20 1 0 5
          30 2 0 5
          40 0 1 5
          50 1 1 5
          60 2 1 5
          99 7 7 7
          $EndNodes
          $Elements
          11
          1 15 2 0 1 10
          2 1 2 11 1 10 40
          3 1 2 12 2 30 60
          4 2 2 1 1 10 20 50
          5 2 2 3 1 10 20 50
          6 2 2 1 1 10 40 50
          7 2 2 3 1 10 40 50
          8 2 2 2 2 20 30 60
          9 2 2 3 2 20 30 60
          10 2 2 2 2 60 50 20
          11 2 2 3 2 60 50 20
          $EndElements
          """;

  public static final String TWO_LAYERS_41 =
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"
          + NAMES
          + """
          $Entities
          0 2 2 0
          1 0 0 5 0 1 5 1 11 0
          2 2 0 5 2 1 5 1 12 0
          1 0 0 5 1 1 5 2 1 3 0
          2 1 0 5 2 1 5 2 2 3 0
          $EndEntities
          $Nodes
          2 7 10 99
          1 1 1 2
          10
          40
          0 0 5 0.0
          0 1 5 1.0
          2 2 0 5
          20
          30
          50
          60
          99
          1 0 5
          2 0 5
          1 1 5
          2 1 5
          7 7 7
          $EndNodes
          $Elements
          4 6 2 10
          1 1 1 1
          2 10 40
          1 2 1 1
          3 30 60
          2 1 2 2
          4 10 20 50
          6 10 40 50
          2 2 2 2
          8 20 30 60
          10 60 50 20
          $EndElements
          $Notes
          anything
          $EndNotes
          """;

  private SampleMeshes() {}
}
