/** The auxiliary Hodge schemes, and the search for modes and harmonic forms. */
@NullMarked
package org.cochain.internal.precond.hodge;

import org.jspecify.annotations.NullMarked;
