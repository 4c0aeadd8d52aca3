package org.cochain.internal.studies.spline;

import java.util.List;

/**
 * The figures that El Akri, Jbilou and Ratnani print for tau = 1e-4. A list has those of Jacobi,
 * and then of Gauss-Seidel.
 */
final class SplineTables {
  /** Each line is a degree and then figures for each n. */
  static final String TABLE_3 =
      """
      1 1.37e7 5.97e7 2.44e8 9.81e8
      2 4.01e7 1.65e8 6.72e8 2.70e9
      3 4.40e8 1.71e9 6.74e9 2.68e10
      4 4.98e9 1.77e10 6.77e10 2.68e11
      6 6.98e11 1.80e12 6.33e12 2.49e13\
      """;

  static final String TABLE_6 =
      """
      1 9.96 14.3 18.3 21.9
      2 6.07 9.98 13.9 17.5
      3 10.1 10.8 15.0 19.6
      4 32.3 37.1 43.4 48.3
      6 356 352 426 589\
      """;

  static final String TABLE_7 =
      """
      1 4.52 5.94 8.22 10.4
      2 3.75 4.77 7.12 9.61
      3 4.86 4.90 6.93 9.75
      4 11.0 10.7 10.5 10.5
      6 239 201 206 206\
      """;

  static final String JACOBI_STEPS =
      """
      1 13 17 20 23
      2 11 13 17 20
      3 12 15 17 21
      4 15 19 22 25
      6 19 24 30 33\
      """;

  static final String TABLE_8 =
      """
      1 10 11 13 16
      2 10 12 14 16
      3 10 12 13 15
      4 12 12 13 15
      6 15 15 18 17\
      """;

  static final String TABLE_11 =
      """
      1 11 13 16 17
      3 10 12 13 16\
      """;

  /** By smoother, for the degrees from 1. */
  static final List<String> TABLE_14 =
      List.of("23 20 21 25 29 33 35 37 36 37", "16 16 15 15 15 17 20 22 24 23");

  static final List<String> TABLE_14_GLT = List.of("8 6 6 6 6 6 6 6 6 6", "7 6 5 5 5 5 4 4 4 4");

  static final List<String> TABLE_16 =
      List.of(
          "1 4 6 7 8\n2 2 4 5 6\n3 2 3 4 5\n6 4 5 4 5",
          "1 3 5 6 7\n2 2 3 4 6\n3 2 2 3 5\n6 2 2 3 4");
  static final List<String> TABLE_17 =
      List.of(
          "1 22 26 28 28\n2 10 16 24 27\n3 16 25 31 43\n6 99 90 96 146",
          "1 12 17 19 22\n2 13 13 20 23\n3 21 24 31 36\n6 63 72 82 116");
  static final List<String> TABLE_18 =
      List.of(
          "1 15 18 19 21\n2 4 7 10 12\n3 4 5 6 9\n6 4 4 4 5",
          "1 7 9 11 12\n2 5 6 8 9\n3 4 4 6 8\n6 4 4 4 5");

  private SplineTables() {}
}
