/** Residual error estimators, and the transfer of a solution to a bisected mesh. */
package org.cochain.internal.problem.estimate;
