package org.cochain.internal.fem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Tags;

/**
 * Values for the tags of a mesh, and one for everything else. Of two that apply, the later wins.
 */
public record ByTag<T>(List<Map.Entry<String, T>> tagged, T elsewhere) {
  /** The tag that stands for everything else. */
  public static final String ELSEWHERE = "*";

  public static <T> ByTag<T> everywhere(T value) {
    return new ByTag<>(List.of(), value);
  }

  public ByTag<T> with(String tag, T value) {
    return tag.equals(ELSEWHERE)
        ? new ByTag<>(tagged, value)
        : new ByTag<>(
            Stream.concat(tagged.stream(), Stream.of(Map.entry(tag, value))).toList(), elsewhere);
  }

  public ByTag<T> map(UnaryOperator<T> change) {
    return new ByTag<>(
        tagged.stream()
            .map(entry -> Map.entry(entry.getKey(), change.apply(entry.getValue())))
            .toList(),
        change.apply(elsewhere));
  }

  /** The value in each group of the tags. */
  public List<T> byGroup(Tags tags) {
    List<T> values = new ArrayList<>(Collections.nCopies(tags.groups().length, elsewhere));
    for (Map.Entry<String, T> entry : tagged) {
      for (int group : tags.groupsWith(entry.getKey())) {
        values.set(group, entry.getValue());
      }
    }
    return values;
  }
}
