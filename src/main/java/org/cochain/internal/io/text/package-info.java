/** Scans text and bytes, and writes a file from all ranks so that it appears whole. */
package org.cochain.internal.io.text;
