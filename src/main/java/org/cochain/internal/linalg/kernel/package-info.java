/** The storage that iterations run on: symmetric matrices and transfers in chunks. */
package org.cochain.internal.linalg.kernel;
