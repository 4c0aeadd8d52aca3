/** Tests a system's matrices, and names the row at fault. */
package org.cochain.internal.system.check;
