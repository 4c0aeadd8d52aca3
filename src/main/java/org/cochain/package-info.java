/**
 * The front door: a mesh or matrices in, a solution out.
 *
 * <p>A program runs once on each of its {@link org.cochain.Ranks}. A method that is marked
 * collective must be called by all ranks, in the same order and with the same arguments. Bad input
 * raises an {@link IllegalArgumentException} on every rank, whose message names the cause and the
 * place.
 */
@NullMarked
package org.cochain;

import org.jspecify.annotations.NullMarked;
