package org.cochain.internal.mesh;

import java.util.List;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;

/**
 * A mesh as it was read or generated, before it is partitioned.
 *
 * @param sequence for each cell, a number that grows with its place in the source
 * @param warnings remarks on what was approximated or passed over
 */
public record MeshSource(MeshPiece piece, long[] sequence, List<String> warnings) {
  /** Collective. Selects each cell's place in the source, from 0. */
  public IndexScatter places() {
    return KeyNumbering.of(piece.communicator(), Keys.of(sequence.length, cell -> sequence[cell]));
  }
}
