package org.cochain.internal.comm;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cochain.internal.comm.threads.ThreadEngine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadEngineTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void conforms(int ranks) {
    ThreadEngine.run(ranks, Conformance::check);
  }

  @Test
  void aSingleRankConformsOnTheCallingThread() {
    Conformance.check(ThreadEngine.single());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void aFailureOnOneRankEndsThoseThatWaitForIt(int ranks) {
    Error failure = new OutOfMemoryError("the last rank");
    assertThatThrownBy(
            () ->
                ThreadEngine.run(
                    ranks,
                    world -> {
                      Communicator part = world.split(0);
                      if (world.rank() == ranks - 1) {
                        throw failure;
                      }
                      if (world.isRoot()) {
                        Neighbours last = new Neighbours(new int[] {ranks - 1}, new int[] {0, 1});
                        world.neighbourExchange(last, last).finish(new double[1]);
                      }
                      part.sum(1);
                    }))
        .isSameAs(failure);
  }

  @Test
  void aRankThatSkipsACollectiveIsReported() {
    assertThatThrownBy(
            () ->
                ThreadEngine.run(
                    3,
                    world -> {
                      if (world.rank() != 1) {
                        world.sum(1);
                      }
                    }))
        .hasMessageContaining("out of step");
  }
}
