/** The nested spaces of a mesh hierarchy, as the matrices that multigrid takes. */
package org.cochain.internal.fem.nested;
