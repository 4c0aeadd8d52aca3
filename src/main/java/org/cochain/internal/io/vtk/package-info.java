/** Writes fields for ParaView, and reads polytope meshes from VTU files. */
package org.cochain.internal.io.vtk;
