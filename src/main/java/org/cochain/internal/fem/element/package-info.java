/**
 * Reference elements of every form degree, order and shape: their polynomials and functionals,
 * quadrature, the map onto a cell, and a cell's matrices.
 */
package org.cochain.internal.fem.element;
