/** The groups of options that commands share, and what they stand for. */
package org.cochain.internal.cli.option;
