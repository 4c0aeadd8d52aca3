/**
 * A class for each {@link org.cochain.internal.problem.Equation}, and the block and reduced
 * equations that they assemble, with the norms that precondition them.
 */
package org.cochain.internal.problem;
