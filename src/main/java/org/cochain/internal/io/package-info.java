/** Reading and writing: Gmsh, Matrix Market, hypre IJ and VTK. */
@NullMarked
package org.cochain.internal.io;

import org.jspecify.annotations.NullMarked;
