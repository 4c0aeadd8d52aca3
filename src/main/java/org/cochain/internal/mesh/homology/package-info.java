/** Betti numbers, cycles and closed fields, by graph work on one rank. */
@NullMarked
package org.cochain.internal.mesh.homology;

import org.jspecify.annotations.NullMarked;
