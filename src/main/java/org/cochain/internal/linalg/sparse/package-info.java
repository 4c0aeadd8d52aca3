/** Distributed matrices in compressed rows, with the sums and products of set-up. */
package org.cochain.internal.linalg.sparse;
