/** Residual error estimators on meshes of simplices, at any order. */
@NullMarked
package org.cochain.internal.fem.estimate;

import org.jspecify.annotations.NullMarked;
