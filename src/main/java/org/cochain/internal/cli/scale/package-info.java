/** Scaling studies: their plan, their runs, and their reports. */
@NullMarked
package org.cochain.internal.cli.scale;

import org.jspecify.annotations.NullMarked;
