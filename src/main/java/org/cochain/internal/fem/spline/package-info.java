/**
 * The de Rham complex of tensor B-splines on a box (Buffa, Rivas, Sangalli and Vazquez, SIAM J.
 * Numer. Anal. 49, 2011).
 */
package org.cochain.internal.fem.spline;
