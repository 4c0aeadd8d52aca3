/** The auxiliary Hodge schemes, and the search for modes and harmonic forms. */
package org.cochain.internal.precond.hodge;
