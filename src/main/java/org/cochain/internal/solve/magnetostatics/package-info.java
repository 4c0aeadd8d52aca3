/** Loop, source and harmonic fields, and magnetostatics with a scalar potential. */
package org.cochain.internal.solve.magnetostatics;
