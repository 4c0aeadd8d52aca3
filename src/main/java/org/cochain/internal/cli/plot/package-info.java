/** Charts as SVG text. */
package org.cochain.internal.cli.plot;
