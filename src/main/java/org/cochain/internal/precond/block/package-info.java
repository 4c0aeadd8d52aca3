/** Preconditioners for systems of several fields, from one for each field. */
@NullMarked
package org.cochain.internal.precond.block;

import org.jspecify.annotations.NullMarked;
