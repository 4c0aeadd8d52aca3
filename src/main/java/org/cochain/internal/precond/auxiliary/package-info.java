/** Auxiliary space preconditioners: Hiptmair-Xu for H(curl) and H(div). */
@NullMarked
package org.cochain.internal.precond.auxiliary;

import org.jspecify.annotations.NullMarked;
