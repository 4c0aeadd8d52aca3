/** The commands that run on ranks, one to a class. They call only the public API. */
package org.cochain.internal.cli.command;
