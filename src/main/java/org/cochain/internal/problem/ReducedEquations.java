package org.cochain.internal.problem;

import java.util.List;
import java.util.function.Function;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The mixed Hodge Laplacian without sigma: K + M D U D'M, where U comes from the {@link
 * LocalCoderivative}.
 *
 * @param scale the diagonal S, where the system is stored as S A S and S b
 * @param stiffness K alone
 * @param names those of sigma and u
 * @param sigma collective: from u to the lowest-order part of sigma, which has the same derivative
 */
public record ReducedEquations(
    SparseMatrix matrix,
    Vector load,
    Vector scale,
    FiniteElementSpace space,
    SparseMatrix stiffness,
    List<String> names,
    Function<Vector, DiscreteField> sigma) {}
