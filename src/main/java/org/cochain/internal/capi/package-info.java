/** What the C library calls through JNI. It calls only the public API. */
package org.cochain.internal.capi;
