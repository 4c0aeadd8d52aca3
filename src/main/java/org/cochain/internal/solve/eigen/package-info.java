/** Finds the lowest modes, on a mesh or from matrices. */
package org.cochain.internal.solve.eigen;
