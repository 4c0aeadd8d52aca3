/** Linear systems, each with its spaces and the meaning of its unknowns. */
package org.cochain.internal.system;
