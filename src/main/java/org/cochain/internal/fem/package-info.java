/** The lowest-order finite elements of the de Rham complex, and the assembly of their systems. */
@NullMarked
package org.cochain.internal.fem;

import org.jspecify.annotations.NullMarked;
