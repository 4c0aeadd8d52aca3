package org.cochain.internal.comm.threads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.cochain.internal.comm.Message;

/** What the ranks of one communicator share: a meeting point, mailboxes and channels. */
final class Group {
  private final Job job;
  private final int[] jobRanks;
  private final String[] operations;
  private final Object[] contributions;
  private final AtomicInteger arrived = new AtomicInteger();
  private final AtomicLong meetings = new AtomicLong();
  private Object outcome = this;
  private final List<Queue<Message>> mailboxes = new ArrayList<>();
  private final Map<Route, Channel> halfConnected = new HashMap<>();

  private record Route(long exchange, int sender, int receiver) {}

  Group(Job job, int[] jobRanks) {
    this.job = job;
    this.jobRanks = jobRanks;
    operations = new String[jobRanks.length];
    contributions = new Object[jobRanks.length];
    for (int i = 0; i < 2 * jobRanks.length; i++) {
      mailboxes.add(new ConcurrentLinkedQueue<>());
    }
  }

  int size() {
    return jobRanks.length;
  }

  int jobSize() {
    return job.size();
  }

  Group subgroup(int[] ranks) {
    return new Group(job, Arrays.stream(ranks).map(rank -> jobRanks[rank]).toArray());
  }

  /**
   * Waits for all ranks. The last to arrive applies {@code combine} to the contributions, indexed
   * by rank, and all receive the outcome.
   */
  Object meet(int rank, String operation, Object contribution, Function<Object[], Object> combine) {
    long meeting = meetings.get() + 1;
    operations[rank] = operation;
    contributions[rank] = contribution;
    if (arrived.incrementAndGet() < size()) {
      job.await(meetings, meeting);
      return outcome;
    }
    for (int other = 0; other < size(); other++) {
      if (!operations[other].equals(operation)) {
        throw new IllegalStateException(
            "the ranks are out of step: rank %s is in %s and rank %s in %s"
                .formatted(rank, operation, other, operations[other]));
      }
    }
    outcome = combine.apply(contributions);
    arrived.set(0);
    meetings.set(meeting);
    for (int member : jobRanks) {
      job.wake(member);
    }
    return outcome;
  }

  void barrier(int rank, String operation) {
    meet(rank, operation, this, all -> all);
  }

  /** Rounds alternate between two mailboxes, since a sender can be one round ahead of a reader. */
  Queue<Message> mailbox(int rank, long round) {
    return mailboxes.get(2 * rank + (int) (round & 1));
  }

  /** Gives both ends of a route the same channel, whichever asks first. */
  synchronized Channel connect(long exchange, int sender, int receiver, int length) {
    Route route = new Route(exchange, sender, receiver);
    Channel channel = halfConnected.remove(route);
    if (channel == null) {
      channel = new Channel(job, jobRanks[sender], jobRanks[receiver], length);
      halfConnected.put(route, channel);
    }
    return channel;
  }
}
