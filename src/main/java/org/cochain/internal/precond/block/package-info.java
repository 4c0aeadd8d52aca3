/** Preconditioners for systems of several fields, from one for each field. */
package org.cochain.internal.precond.block;
