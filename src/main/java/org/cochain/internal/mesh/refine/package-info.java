/**
 * Nested meshes: uniform refinement, marking, bisection and its undoing, and the links between
 * levels.
 */
package org.cochain.internal.mesh.refine;
