package org.cochain.internal.studies.support;

import java.util.Arrays;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;

/**
 * A solution of (du, dv) + (u, v) = (f, v) on the unit square or cube that meets the essential
 * condition.
 */
public final class Sines {
  private final Space space;
  private final SineField field;

  public Sines(Space space, int dimension) {
    this.space = space;
    double[] amplitudes = Arrays.copyOf(new double[] {1, 2, 5}, dimension);
    field =
        switch (space) {
          case GRAD -> SineField.scalar(dimension);
          case CURL -> SineField.normal(amplitudes);
          case DIV -> SineField.tangential(amplitudes);
        };
  }

  public WeakForm form() {
    return WeakForm.of(space)
        .withOnlySource(
            (x, value) -> Arrays.setAll(value, c -> field.slope(x, c) + stiffnessTerm(x, c)));
  }

  private double stiffnessTerm(double[] x, int component) {
    double minusLaplacian = field.dimension() * Math.PI * Math.PI * field.slope(x, component);
    if (space == Space.GRAD) {
      return minusLaplacian;
    }
    double gradDiv = field.sum(c -> field.slope(x, c, c, component));
    return space == Space.CURL ? minusLaplacian + gradDiv : -gradDiv;
  }

  public Field u() {
    return (x, value) -> Arrays.setAll(value, c -> field.slope(x, c));
  }

  public Field du() {
    return switch (space) {
      case GRAD -> (x, value) -> Arrays.setAll(value, axis -> field.slope(x, 0, axis));
      case CURL -> Field.of(field::curl);
      case DIV -> (x, value) -> value[0] = field.sum(c -> field.slope(x, c, c));
    };
  }
}
