/** The nested spaces of a mesh hierarchy, as the matrices that multigrid takes. */
@NullMarked
package org.cochain.internal.fem.nested;

import org.jspecify.annotations.NullMarked;
