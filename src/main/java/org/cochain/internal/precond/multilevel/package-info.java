/** The multilevel builder and its cycles; multigrid on nested spaces and in the order. */
package org.cochain.internal.precond.multilevel;
