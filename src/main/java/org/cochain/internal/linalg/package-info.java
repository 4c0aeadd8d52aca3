/** Distributed vectors, and the linear operators between them. */
package org.cochain.internal.linalg;
