/** Message passing between ranks, and failures that all ranks agree on. */
package org.cochain.internal.comm;
