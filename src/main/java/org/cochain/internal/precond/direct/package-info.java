/** Direct solvers. */
package org.cochain.internal.precond.direct;
