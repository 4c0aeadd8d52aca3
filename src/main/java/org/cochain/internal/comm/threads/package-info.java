/** The engine whose ranks are threads of one JVM. */
package org.cochain.internal.comm.threads;
