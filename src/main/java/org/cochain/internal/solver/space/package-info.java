/**
 * What preconditioners may learn of a space beyond its matrix, from a mesh or from bare matrices.
 */
@NullMarked
package org.cochain.internal.solver.space;

import org.jspecify.annotations.NullMarked;
