/** Divides a mesh's cells into parts of equal weight with short borders. */
package org.cochain.internal.mesh.partition;
