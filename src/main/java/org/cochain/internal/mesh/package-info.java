/**
 * Distributed meshes of any mix of cell shapes, straight, curved or periodic: their oriented edges
 * and faces, their tags, their checks, and the migration of cells between ranks.
 */
package org.cochain.internal.mesh;
