/** Message passing between ranks, and failures that all ranks agree on. */
@NullMarked
package org.cochain.internal.comm;

import org.jspecify.annotations.NullMarked;
