/** Writes solutions and systems for other programs. */
package org.cochain.internal.system.output;
