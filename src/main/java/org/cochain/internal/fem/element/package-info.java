/** Lowest-order elements of every degree on every shape: polynomial forms and their functionals. */
@NullMarked
package org.cochain.internal.fem.element;

import org.jspecify.annotations.NullMarked;
