package example;

/** The five-point stencil on a square grid. */
final class Poisson {
  private Poisson() {}

  interface EntryConsumer {
    void accept(int row, int column, double value);
  }

  static void forEachEntry(int side, EntryConsumer consumer) {
    for (int row = 0; row < side * side; row++) {
      consumer.accept(row, row, 4);
      for (int stride : new int[] {1, side}) {
        if (row / stride % side > 0) {
          consumer.accept(row, row - stride, -1);
          consumer.accept(row - stride, row, -1);
        }
      }
    }
  }
}
