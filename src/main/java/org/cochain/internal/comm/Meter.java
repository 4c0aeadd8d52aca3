package org.cochain.internal.comm;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Books one rank's time and traffic to the part of the program that is running, such as a level of
 * a hierarchy. Parts nest, and each is charged only what its inner parts are not.
 */
public final class Meter {
  /** A meter that books nothing. */
  public static final Meter OFF = new Meter(false);

  /** What runs outside every named part. */
  public static final String REST = "rest";

  /** The quantities that are booked. */
  public enum Count {
    NANOSECONDS,
    /** Sent to other ranks. */
    MESSAGES,
    /** In those messages, and in the results of collective operations. */
    BYTES,
    /** Operations that wait for all ranks. */
    REDUCTIONS;

    @SuppressWarnings("EnumOrdinal")
    private int place() {
      return ordinal();
    }

    public long in(long[] account) {
      return account[place()];
    }
  }

  private static final int COUNTS = Count.values().length;

  private final boolean isOn;
  private Map<String, long[]> accounts = new LinkedHashMap<>();
  private String part = REST;
  private long[] account = new long[COUNTS];
  private long since;

  Meter(boolean isOn) {
    this.isOn = isOn;
  }

  public static String level(String method, int level) {
    return method + " level " + level;
  }

  public boolean isOn() {
    return isOn;
  }

  /** Books to a part from now on, and returns the part that ran until now. */
  public String enter(String next) {
    String previous = part;
    if (isOn) {
      long now = System.nanoTime();
      add(Count.NANOSECONDS, now - since);
      since = now;
      part = next;
      account = accounts.computeIfAbsent(next, first -> new long[COUNTS]);
    }
    return previous;
  }

  public <T> T within(String inner, Supplier<T> work) {
    String outer = enter(inner);
    T result = work.get();
    enter(outer);
    return result;
  }

  /**
   * Returns the accounts since the last call, by part in the order of entry, and opens new ones.
   * {@link Count#in} reads an account.
   */
  public Map<String, long[]> settle() {
    if (!isOn) {
      return Map.of();
    }
    enter(REST);
    Map<String, long[]> closed = accounts;
    account = new long[COUNTS];
    accounts = new LinkedHashMap<>(Map.of(REST, account));
    return closed;
  }

  void add(Count count, long amount) {
    account[count.place()] += amount;
  }
}
