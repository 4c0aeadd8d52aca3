/** Supplies what methods ask of a space, from a mesh or from bare matrices. */
package org.cochain.internal.space;
