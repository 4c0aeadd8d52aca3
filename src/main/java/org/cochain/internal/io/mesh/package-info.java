/** Reads Gmsh and MFEM meshes, and partition files. */
package org.cochain.internal.io.mesh;
