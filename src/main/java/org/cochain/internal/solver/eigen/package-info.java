/** Eigenproblems from a mesh or from matrices. */
@NullMarked
package org.cochain.internal.solver.eigen;

import org.jspecify.annotations.NullMarked;
