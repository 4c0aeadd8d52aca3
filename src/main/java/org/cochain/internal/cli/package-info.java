/** The entry point of the command line, which parses it and starts the ranks. */
package org.cochain.internal.cli;
