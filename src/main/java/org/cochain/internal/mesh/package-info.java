/**
 * Distributed meshes of any mix of cell shapes, with their oriented edges and faces and their tags.
 */
@NullMarked
package org.cochain.internal.mesh;

import org.jspecify.annotations.NullMarked;
