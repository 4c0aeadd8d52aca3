/** What the C library calls through JNI. */
@NullMarked
package org.cochain.internal.capi;

import org.jspecify.annotations.NullMarked;
