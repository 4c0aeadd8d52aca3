/** Reads and writes Matrix Market and hypre IJ files, in parallel. */
package org.cochain.internal.io.matrix;
