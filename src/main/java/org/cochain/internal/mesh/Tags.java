package org.cochain.internal.mesh;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;

/**
 * The tags of a mesh's cells or of its facets, the same on all ranks. An element may have several
 * tags, so it stores a group number, and each group stands for a list of tags.
 *
 * @param kind what is tagged, for messages: "region" or "boundary"
 */
public record Tags(String kind, int[][] groups, Map<Integer, String> names) {
  /** Tags 1, 2, ... with these names; group g has the one tag g + 1. */
  public static Tags named(String kind, List<String> names) {
    Map<Integer, String> byTag = new HashMap<>();
    names.forEach(name -> byTag.put(byTag.size() + 1, name));
    return new Tags(
        kind,
        IntStream.rangeClosed(1, names.size())
            .mapToObj(tag -> new int[] {tag})
            .toArray(int[][]::new),
        byTag);
  }

  /** These groups, and after them one more with the tags of each given list of groups. */
  public Tags withUnions(int[][] lists) {
    Stream<int[]> unions =
        Stream.of(lists)
            .map(
                list ->
                    IntStream.of(list)
                        .flatMap(group -> IntStream.of(groups[group]))
                        .distinct()
                        .toArray());
    return new Tags(kind, Stream.concat(Stream.of(groups), unions).toArray(int[][]::new), names);
  }

  /** The groups that carry a tag, which is given by name or else by number. */
  public int[] groupsWith(String tag) {
    int[] byName =
        groupsWhere(number -> composed(tag).equals(composed(names.getOrDefault(number, "\n"))));
    int[] found =
        byName.length > 0 ? byName : groupsWhere(number -> tag.equals(Integer.toString(number)));
    if (found.length == 0) {
      throw new BadInputException(
          "the mesh has no %s tagged '%s'; its %s tags are: %s", kind, tag, kind, this);
    }
    return found;
  }

  /** Systems differ in whether they store an accent apart from its letter. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private int[] groupsWhere(IntPredicate matches) {
    return IntStream.range(0, groups.length)
        .filter(group -> Arrays.stream(groups[group]).anyMatch(matches))
        .toArray();
  }

  /** The group's first tag, or 0 if it has none. */
  public int firstTag(int group) {
    return groups[group].length == 0 ? 0 : groups[group][0];
  }

  /** A tag's number, followed by its name if it has one. */
  public String label(int tag) {
    return names.containsKey(tag) ? tag + " (" + names.get(tag) + ")" : Integer.toString(tag);
  }

  /** The {@link #label} of each tag in use. */
  public List<String> labels() {
    return Arrays.stream(groups)
        .flatMapToInt(Arrays::stream)
        .distinct()
        .sorted()
        .mapToObj(this::label)
        .toList();
  }

  @Override
  public String toString() {
    return labels().isEmpty() ? "none" : String.join(", ", labels());
  }

  public void write(MessageWriter out) {
    out.putText(kind).put(groups.length);
    Arrays.stream(groups).forEach(out::putInts);
    out.put(names.size());
    names.forEach((tag, name) -> out.put(tag).putText(name));
  }

  /** Reads what {@link #write} wrote. */
  public static Tags read(Message in) {
    String kind = in.nextText();
    int[][] groups = new int[in.nextInt()][];
    Arrays.setAll(groups, group -> in.nextInts());
    Map<Integer, String> names = new HashMap<>();
    for (int left = in.nextInt(); left > 0; left--) {
      names.put(in.nextInt(), in.nextText());
    }
    return new Tags(kind, groups, names);
  }
}
