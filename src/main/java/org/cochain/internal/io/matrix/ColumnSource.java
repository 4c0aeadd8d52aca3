package org.cochain.internal.io.matrix;

import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;

/** A few vectors whose sizes are known, and whose entries can be read into any layout. */
public interface ColumnSource {
  /** What messages call it. */
  String name();

  long rows();

  long columns();

  /** A bound on the number of entries, which a file's length supports. */
  long mostEntries();

  /** Collective. Reads each column into a vector. */
  List<Vector> readColumns(Layout rows);

  /** Vectors may have been saved as a few long rows; this reads those as columns. */
  default ColumnSource upright() {
    return this;
  }
}
