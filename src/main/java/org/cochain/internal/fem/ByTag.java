package org.cochain.internal.fem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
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

  /**
   * Visits boundary values in the order in which they overwrite each other: first the whole
   * essential boundary with the value for everything else, and then each tag's sides with its own.
   *
   * @param <S> a set of sides
   */
  public <S> void forEachOn(
      S essential,
      Function<List<String>, S> sidesOf,
      Predicate<S> isEssential,
      BiConsumer<S, T> visitor) {
    visitor.accept(essential, elsewhere);
    for (Map.Entry<String, T> entry : tagged) {
      S sides = sidesOf.apply(List.of(entry.getKey()));
      if (!isEssential.test(sides)) {
        throw new BadInputException(
            "boundary '%s' has a value but no essential condition: list it among the essential"
                + " tags",
            entry.getKey());
      }
      visitor.accept(sides, entry.getValue());
    }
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
