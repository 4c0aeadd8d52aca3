package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;

/** One scalar preconditioner applied to each component of an interleaved vector field. */
final class PerComponent implements Preconditioner {
  private final int components;
  private final double scale;
  private final Preconditioner scalar;
  private final Layout layout;
  private final Vector residual;
  private final Vector correction;

  PerComponent(int components, double scale, Preconditioner scalar) {
    this.components = components;
    this.scale = scale;
    this.scalar = scalar;
    layout = scalar.range().times(components);
    residual = Vector.zeros(scalar.range());
    correction = Vector.zeros(scalar.range());
  }

  @Override
  public Layout range() {
    return layout;
  }

  @Override
  public void addTo(Vector r, Vector x) {
    double[] in = residual.values();
    double[] out = correction.values();
    for (int component = 0; component < components; component++) {
      for (int i = 0; i < in.length; i++) {
        in[i] = r.values()[i * components + component];
      }
      scalar.apply(residual, correction);
      for (int i = 0; i < out.length; i++) {
        x.values()[i * components + component] += scale * out[i];
      }
    }
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(scalar);
  }

  @Override
  public Description describe() {
    return scalar.describe().as("each of " + components + " components");
  }
}
