package org.cochain.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** The messages that reached one rank, in the order of their sources whatever their timing. */
public final class Inbox {
  private final List<Message> messages;
  private final int[] sources;

  public Inbox(Collection<Message> arrived) {
    messages = new ArrayList<>(arrived);
    messages.sort(Comparator.comparingInt(Message::source));
    sources = messages.stream().mapToInt(Message::source).toArray();
  }

  public List<Message> messages() {
    return messages;
  }

  /** The message from a rank that is known to have written. */
  public Message from(int rank) {
    return messages.get(Arrays.binarySearch(sources, rank));
  }

  /** Calls {@code reader}, which consumes one record a call, until all messages are read. */
  public void forEachRecord(Consumer<Message> reader) {
    for (Message message : messages) {
      while (message.hasMore()) {
        reader.accept(message);
      }
    }
  }
}
