package org.cochain.internal.method;

import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.ForeignOperator;
import org.cochain.internal.precond.compose.Subspace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** The recipes that read a user's matrix from a file. */
final class FileRecipes {
  private FileRecipes() {}

  /** The file holds B itself. */
  static Recipe matrix(SpecReader spec) {
    Spec file = spec.spec().required("file");
    return context -> {
      Layout rows = context.layout();
      MatrixSource opened = open(file, context);
      if (opened.columns() != rows.globalSize()) {
        throw file.error("the matrix has " + opened.columns() + " columns, but must be square");
      }
      return new ForeignOperator(file.word(), opened.read(rows, rows)::apply, context.operator());
    };
  }

  static Recipe subspace(SpecReader spec) {
    Recipe inner = spec.argument(Method.Role.ANYWHERE).read();
    Spec file = spec.spec().required("basis");
    return context -> {
      MatrixSource opened = open(file, context);
      if (opened.columns() > opened.mostEntries()) {
        throw file.error("the matrix announces more columns than it has entries");
      }
      SparseMatrix basis = opened.read(context.layout(), opened.columnLayout());
      return new Subspace(file.word(), basis, inner).build(context);
    };
  }

  private static MatrixSource open(Spec file, SetupContext context) {
    if (!context.space().hasUserNumbering()) {
      throw file.error("a file needs a system given as matrices, whose numbering it follows");
    }
    Layout rows = context.layout();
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
