/** Where the ranks run: their options, hostfiles, and the starting of other processes. */
package org.cochain.internal.cli.launch;
