/** Multigrid cycles on a given hierarchy, wherever it came from. */
@NullMarked
package org.cochain.internal.precond.multigrid;

import org.jspecify.annotations.NullMarked;
