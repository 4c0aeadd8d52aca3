/**
 * Finite element spaces of the de Rham complex, of any order: weak forms with their terms and
 * coefficients, assembly, essential conditions, and the maps between spaces.
 */
package org.cochain.internal.fem;
