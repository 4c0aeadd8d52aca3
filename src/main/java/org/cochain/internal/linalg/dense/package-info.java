/** Small dense factorisations and eigenproblems on one rank. */
package org.cochain.internal.linalg.dense;
