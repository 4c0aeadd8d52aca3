/** Starts other processes of the command line, on this host and on others. */
@NullMarked
package org.cochain.internal.cli.launch;

import org.jspecify.annotations.NullMarked;
