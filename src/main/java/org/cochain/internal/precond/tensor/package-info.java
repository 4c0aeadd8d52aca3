/** Smoothers and direct solvers for matrices in Kronecker form. */
@NullMarked
package org.cochain.internal.precond.tensor;

import org.jspecify.annotations.NullMarked;
