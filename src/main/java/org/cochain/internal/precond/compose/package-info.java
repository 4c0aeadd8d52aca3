/** The recipes that users put together from other recipes. */
package org.cochain.internal.precond.compose;
