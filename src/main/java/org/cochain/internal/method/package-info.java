/** The table of methods, the grammar of a preconditioner spec, and {@code auto}. */
package org.cochain.internal.method;
