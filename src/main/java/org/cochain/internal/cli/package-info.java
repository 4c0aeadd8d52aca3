/** The command line. */
@NullMarked
package org.cochain.internal.cli;

import org.jspecify.annotations.NullMarked;
