/** Krylov methods, their stopping rule and their results. */
package org.cochain.internal.krylov;
