/** Algebraic multigrid for edge unknowns, which prolongs gradients to gradients. */
package org.cochain.internal.precond.multilevel.edge;
