package org.cochain.internal.problem.estimate;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The term (size / coefficient) |[trace of v]|^2 on each side of a cell.
 *
 * @param part the sum that it belongs to
 * @param coefficient that in this cell; the side takes the larger of its two cells'
 * @param outside what v is compared with on an outer side, or null for zero
 */
record Jump(
    int part,
    Adjoint adjoint,
    Values v,
    IntToDoubleFunction size,
    double coefficient,
    IntFunction<@Nullable Values> outside) {
  Jump(int part, Adjoint adjoint, Values v, IntToDoubleFunction size, double coefficient) {
    this(part, adjoint, v, size, coefficient, side -> null);
  }
}
