/**
 * Distributed vectors and sparse matrices, their products, and the kernels that iterations run on.
 */
@NullMarked
package org.cochain.internal.linalg;

import org.jspecify.annotations.NullMarked;
