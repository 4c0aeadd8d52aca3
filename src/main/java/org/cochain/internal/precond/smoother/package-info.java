/** Smoothers: l1 Gauss-Seidel, Chebyshev and damped Jacobi. */
@NullMarked
package org.cochain.internal.precond.smoother;

import org.jspecify.annotations.NullMarked;
