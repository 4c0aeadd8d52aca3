/** Sums of Kronecker products, applied without assembly to grids that are cut into slabs. */
@NullMarked
package org.cochain.internal.linalg.tensor;

import org.jspecify.annotations.NullMarked;
