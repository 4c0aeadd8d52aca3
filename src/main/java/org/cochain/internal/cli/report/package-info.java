/** What a command prints and writes: tables, JSON, progress and its exit status. */
package org.cochain.internal.cli.report;
