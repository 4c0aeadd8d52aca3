/** Distributed meshes of arbitrary polygons and polyhedra. */
package org.cochain.internal.mesh.polytope;
