/** Who owns which global index: layouts, halos, and numberings across the ranks. */
package org.cochain.internal.index;
