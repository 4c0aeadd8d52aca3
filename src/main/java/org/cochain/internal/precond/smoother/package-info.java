/**
 * Smoothers: by points (Gauss-Seidel, Jacobi, Chebyshev, ILU), Hiptmair's hybrid one, and by
 * patches.
 */
package org.cochain.internal.precond.smoother;
