/** The adaptive loop: solve, estimate, mark, bisect and rebalance. */
package org.cochain.internal.solve.adapt;
