package org.cochain.internal.solver.spec;

import org.cochain.internal.io.MatrixSource;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.precond.ForeignOperator;
import org.cochain.internal.solver.space.LaplacianSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.space.PolynomialSpace;

/** The choices that read a user's matrix from a file. */
final class FileChoices {
  private FileChoices() {}

  /** The file holds B itself. */
  static PreconditionerChoice matrix(Spec spec) {
    Spec file = spec.allowing("file").required("file");
    return target -> {
      Layout rows = target.matrix().layout();
      MatrixSource opened = open(file, target);
      if (opened.columns() != rows.globalSize()) {
        throw file.error("the matrix has " + opened.columns() + " columns, but must be square");
      }
      return new ForeignOperator(file.word(), opened.read(rows, rows)::apply, target.matrix());
    };
  }

  static PreconditionerChoice subspace(Spec spec, PreconditionerChoice inner) {
    Spec file = spec.required("basis");
    return Compositions.inSubspace(
        file.word(),
        target -> {
          MatrixSource opened = open(file, target);
          if (opened.columns() > opened.mostEntries()) {
            throw file.error("the matrix announces more columns than it has entries");
          }
          return opened.read(target.matrix().layout(), opened.columnLayout());
        },
        inner);
  }

  private static MatrixSource open(Spec file, Target target) {
    if (target.space() instanceof MeshSpace
        || target.space() instanceof PolynomialSpace
        || target.space() instanceof LaplacianSpace
        || target.fields() != null) {
      throw file.error("a file needs a system given as matrices, whose numbering it follows");
    }
    Layout rows = target.matrix().layout();
    MatrixSource opened = MatrixSource.open(rows.communicator(), file.asPath());
    if (opened.rows() != rows.globalSize()) {
      throw file.error(
          "the matrix has "
              + opened.rows()
              + " rows, but needs one for each of the "
              + rows.globalSize()
              + " unknowns");
    }
    return opened;
  }
}
