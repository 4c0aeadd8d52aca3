/** Charts as SVG text. */
@NullMarked
package org.cochain.internal.cli.plot;

import org.jspecify.annotations.NullMarked;
