/** Algebraic multigrid on edge unknowns, from the matrix and the discrete gradient alone. */
@NullMarked
package org.cochain.internal.precond.edgeamg;

import org.jspecify.annotations.NullMarked;
