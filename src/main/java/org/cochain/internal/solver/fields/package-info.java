/** Loop, source and harmonic fields, and magnetostatics with a scalar potential. */
@NullMarked
package org.cochain.internal.solver.fields;

import org.jspecify.annotations.NullMarked;
