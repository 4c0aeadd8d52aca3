/**
 * System operators, the preconditioners that approximate their inverses, and the ways in which
 * those compose. Nothing here or in a subpackage sees a mesh.
 */
package org.cochain.internal.precond;
