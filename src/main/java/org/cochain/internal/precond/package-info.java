/**
 * Preconditioners, the recipes that build them, and the ways they compose. None of them sees a
 * mesh.
 */
@NullMarked
package org.cochain.internal.precond;

import org.jspecify.annotations.NullMarked;
