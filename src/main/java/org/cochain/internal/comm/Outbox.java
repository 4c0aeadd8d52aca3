package org.cochain.internal.comm;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;

/** One rank's outgoing messages, at most one for each destination. */
public final class Outbox {
  private final Int2ObjectMap<MessageWriter> messages = new Int2ObjectOpenHashMap<>();

  /** The message for {@code rank}, which may be the sender itself. */
  public MessageWriter to(int rank) {
    MessageWriter message = messages.get(rank);
    if (message == null) {
      message = new MessageWriter();
      messages.put(rank, message);
    }
    return message;
  }

  /** The ranks written to, ascending. */
  public int[] destinations() {
    int[] ranks = messages.keySet().toIntArray();
    Arrays.sort(ranks);
    return ranks;
  }
}
