/** Divides a mesh's cells into parts of equal weight with short borders. */
@NullMarked
package org.cochain.internal.mesh.partition;

import org.jspecify.annotations.NullMarked;
