/** The engine whose ranks are threads of one JVM. */
@NullMarked
package org.cochain.internal.comm.threads;

import org.jspecify.annotations.NullMarked;
