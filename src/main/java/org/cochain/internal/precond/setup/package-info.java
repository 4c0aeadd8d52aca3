/**
 * What every method is built from: its recipe, and the context that offers it an operator and a
 * space.
 */
package org.cochain.internal.precond.setup;
