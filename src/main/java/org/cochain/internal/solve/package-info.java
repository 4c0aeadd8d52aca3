/** The solver: checks a system, builds its preconditioner, and iterates. */
package org.cochain.internal.solve;
