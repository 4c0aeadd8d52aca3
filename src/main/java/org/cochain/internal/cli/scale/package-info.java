/** Scaling studies: their plan, their runs, and their reports. */
package org.cochain.internal.cli.scale;
