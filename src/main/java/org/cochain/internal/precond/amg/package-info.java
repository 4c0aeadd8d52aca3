/** Classical algebraic multigrid for nodal problems. */
@NullMarked
package org.cochain.internal.precond.amg;

import org.jspecify.annotations.NullMarked;
