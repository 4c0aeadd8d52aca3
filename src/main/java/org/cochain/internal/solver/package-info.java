/** From a mesh or from files to a checked system, and from settings to a ready solver. */
@NullMarked
package org.cochain.internal.solver;

import org.jspecify.annotations.NullMarked;
