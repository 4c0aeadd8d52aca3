package org.cochain.internal.cli.command;

import org.cochain.internal.cli.report.Job;

/** A command with its options. Thread ranks share one instance, which they only read. */
public interface Subcommand {
  /** Collective. Returns the exit status. */
  int run(Job job);
}
