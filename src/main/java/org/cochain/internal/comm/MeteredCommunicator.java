package org.cochain.internal.comm;

/** Another communicator, with its traffic booked to a {@link Meter}. */
public final class MeteredCommunicator implements Communicator {
  private final Communicator inner;
  private final Meter meter;

  public MeteredCommunicator(Communicator inner) {
    this(inner, new Meter(true));
  }

  private MeteredCommunicator(Communicator inner, Meter meter) {
    this.inner = inner;
    this.meter = meter;
  }

  @Override
  public Meter meter() {
    return meter;
  }

  @Override
  public int rank() {
    return inner.rank();
  }

  @Override
  public int size() {
    return inner.size();
  }

  @Override
  public int ranksInProcess() {
    return inner.ranksInProcess();
  }

  @Override
  public void allReduce(double[] values, Reduction reduction) {
    book(Meter.Count.REDUCTIONS, 1, values.length);
    inner.allReduce(values, reduction);
  }

  @Override
  public void allReduce(long[] values, Reduction reduction) {
    book(Meter.Count.REDUCTIONS, 1, values.length);
    inner.allReduce(values, reduction);
  }

  @Override
  public long sumBefore(long value) {
    book(Meter.Count.REDUCTIONS, 1, 1);
    return inner.sumBefore(value);
  }

  @Override
  public long[] allGather(long value) {
    book(Meter.Count.REDUCTIONS, 1, size());
    return inner.allGather(value);
  }

  @Override
  public long[] broadcast(long[] words, int root) {
    long[] received = inner.broadcast(words, root);
    book(Meter.Count.REDUCTIONS, 1, received.length);
    return received;
  }

  @Override
  public Inbox exchange(Outbox outbox) {
    book(Meter.Count.REDUCTIONS, 1, 0);
    for (int to : outbox.destinations()) {
      if (to != rank()) {
        book(Meter.Count.MESSAGES, 1, outbox.to(to).size());
      }
    }
    return inner.exchange(outbox);
  }

  @Override
  public NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives) {
    NeighbourExchange exchange = inner.neighbourExchange(sends, receives);
    return new NeighbourExchange() {
      @Override
      public void start(double[] outgoing) {
        book(Meter.Count.MESSAGES, sends.count(), sends.totalLength());
        exchange.start(outgoing);
      }

      @Override
      public void finish(double[] incoming) {
        exchange.finish(incoming);
      }
    };
  }

  @Override
  public Communicator split(int colour) {
    book(Meter.Count.REDUCTIONS, 1, 1);
    return new MeteredCommunicator(inner.split(colour), meter);
  }

  @Override
  public void close() {
    inner.close();
  }

  private void book(Meter.Count kind, int times, long words) {
    meter.add(kind, times);
    meter.add(Meter.Count.BYTES, words * Long.BYTES);
  }
}
