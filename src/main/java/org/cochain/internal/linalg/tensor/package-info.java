/** Sums of Kronecker products, applied without assembly to grids that are cut into slabs. */
package org.cochain.internal.linalg.tensor;
