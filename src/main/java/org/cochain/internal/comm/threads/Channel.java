package org.cochain.internal.comm.threads;

import java.util.concurrent.atomic.AtomicLong;

/** A buffer of fixed length from one rank to another, which holds one message at a time. */
final class Channel {
  private final Job job;
  private final int sender;
  private final int receiver;
  private final double[] buffer;
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong received = new AtomicLong();

  Channel(Job job, int sender, int receiver, int length) {
    this.job = job;
    this.sender = sender;
    this.receiver = receiver;
    buffer = new double[length];
  }

  void send(double[] values, int from) {
    job.await(received, sent.get());
    System.arraycopy(values, from, buffer, 0, buffer.length);
    sent.incrementAndGet();
    job.wake(receiver);
  }

  void receive(double[] values, int from) {
    job.await(sent, received.get() + 1);
    System.arraycopy(buffer, 0, values, from, buffer.length);
    received.incrementAndGet();
    job.wake(sender);
  }
}
