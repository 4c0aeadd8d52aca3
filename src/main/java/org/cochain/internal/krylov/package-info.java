/** Krylov methods, their stopping rule and their results. */
@NullMarked
package org.cochain.internal.krylov;

import org.jspecify.annotations.NullMarked;
