/** The adaptive loop: solve, estimate, mark, bisect and rebalance. */
@NullMarked
package org.cochain.internal.solver.adapt;

import org.jspecify.annotations.NullMarked;
