/** Lowest-order virtual elements on polygons and polyhedra. */
@NullMarked
package org.cochain.internal.fem.virtual;

import org.jspecify.annotations.NullMarked;
