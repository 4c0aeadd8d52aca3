/** The built-in squares, cubes and their notched forms, and how each nests in a coarser one. */
package org.cochain.internal.mesh.box;
