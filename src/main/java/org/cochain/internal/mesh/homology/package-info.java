/** Betti numbers, cycles and closed fields, by graph work on one rank. */
package org.cochain.internal.mesh.homology;
