package org.cochain.internal.system.input;

import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.io.matrix.MatrixSource;

/** {@link InterpolationSources} as the caller has them: as paths, or as matrices in memory. */
public record Interpolations<T>(List<T> own, List<T> edges) {
  /** The function also gets what messages are to call a matrix that has no name of its own. */
  InterpolationSources open(BiFunction<String, T, MatrixSource> opener) {
    return new InterpolationSources(
        own.stream().map(axis -> opener.apply("the interpolation", axis)).toList(),
        edges.stream().map(axis -> opener.apply("the edges' interpolation", axis)).toList());
  }
}
