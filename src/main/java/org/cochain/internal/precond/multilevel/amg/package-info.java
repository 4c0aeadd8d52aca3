/** Classical algebraic multigrid for nodal unknowns. */
package org.cochain.internal.precond.multilevel.amg;
