/** The preconditioner spec: its grammar, and what its names build. */
@NullMarked
package org.cochain.internal.solver.spec;

import org.jspecify.annotations.NullMarked;
