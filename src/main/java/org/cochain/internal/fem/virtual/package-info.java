/** Lowest-order virtual elements on polygons and polyhedra. */
package org.cochain.internal.fem.virtual;
