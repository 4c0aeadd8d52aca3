/** The engine whose ranks are those of MPJ Express, as threads or as processes. */
@NullMarked
package org.cochain.internal.comm.mpj;

import org.jspecify.annotations.NullMarked;
