/** The command that runs the experiments of the papers. */
package org.cochain.internal.cli.reproduce;
