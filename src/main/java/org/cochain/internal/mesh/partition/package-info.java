/** Division of a mesh's cells among ranks. */
@NullMarked
package org.cochain.internal.mesh.partition;

import org.jspecify.annotations.NullMarked;
