/** Auxiliary space methods: Hiptmair-Xu, its terms, and its variant for splines. */
package org.cochain.internal.precond.auxiliary;
