/** Smoothers and direct solvers for matrices in Kronecker form. */
package org.cochain.internal.precond.tensor;
