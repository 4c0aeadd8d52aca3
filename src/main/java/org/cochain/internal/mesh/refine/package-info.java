/** Nested meshes: uniform refinement, bisection and its undoing, and the links between levels. */
@NullMarked
package org.cochain.internal.mesh.refine;

import org.jspecify.annotations.NullMarked;
