package org.cochain.internal.cli;

import org.cochain.internal.comm.Communicator;

/** A command with its options. Thread ranks share one instance, which they only read. */
interface Subcommand {
  /** Collective. Returns the exit status. */
  int run(Communicator world, Engine engine, Console console);
}
