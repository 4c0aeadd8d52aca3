/** Distributed meshes of arbitrary polygons and polyhedra. */
@NullMarked
package org.cochain.internal.mesh.polytope;

import org.jspecify.annotations.NullMarked;
