/** The engine whose ranks are those of MPJ Express, as threads or as processes. */
package org.cochain.internal.comm.mpj;
