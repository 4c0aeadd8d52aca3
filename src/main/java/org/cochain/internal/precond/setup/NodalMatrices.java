package org.cochain.internal.precond.setup;

import org.cochain.internal.precond.StoredMatrix;

/**
 * The nodal problems that go with a matrix of alpha (du, dv) + beta (u, v), discretised by
 * themselves. Their essential rows are empty.
 *
 * @param ofFields the scalar form with the same coefficients
 * @param ofPotentials the one with beta in its stiffness term
 */
public record NodalMatrices(StoredMatrix ofFields, StoredMatrix ofPotentials) {}
