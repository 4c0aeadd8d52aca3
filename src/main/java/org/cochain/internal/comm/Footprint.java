package org.cochain.internal.comm;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the memory that one rank's objects hold, by following their fields. The heap's own
 * figures cannot tell thread ranks apart.
 */
public final class Footprint {
  private static final int HEADER_BYTES = 16;
  private static final int WORD_BYTES = 8;

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> unvisited = new ArrayDeque<>();
  private long bytes;

  private Footprint() {}

  /** Arrays count exactly, and other objects by a word for each field. The engine is left out. */
  public static long of(Object... roots) {
    Footprint footprint = new Footprint();
    Stream.of(roots).forEach(footprint::reach);
    while (!footprint.unvisited.isEmpty()) {
      footprint.visit(footprint.unvisited.pop());
    }
    return footprint.bytes;
  }

  private void reach(@Nullable Object object) {
    boolean isOwn =
        !(object instanceof Communicator
            || object instanceof NeighbourExchange
            || object instanceof Enum<?>);
    if (object != null && isOwn && seen.add(object)) {
      unvisited.push(object);
    }
  }

  private void visit(Object object) {
    bytes += HEADER_BYTES;
    Class<?> type = object.getClass();
    if (type.isArray()) {
      bytes += (long) Array.getLength(object) * elementBytes(type);
      if (object instanceof Object[] elements) {
        Arrays.asList(elements).forEach(this::reach);
      }
    } else if (isOfTheJdk(type)) {
      visitContents(object);
    }
    for (; type != null && !isOfTheJdk(type); type = type.getSuperclass()) {
      Stream.of(type.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .forEach(field -> visit(object, field));
    }
  }

  private static int elementBytes(Class<?> arrayType) {
    return switch (arrayType.componentType().getName()) {
      case "boolean", "byte" -> 1;
      case "char", "short" -> 2;
      case "long", "double" -> 8;
      default -> 4;
    };
  }

  /** The JDK's fields are closed to reflection. */
  private void visitContents(Object object) {
    if (object instanceof Collection<?> items) {
      bytes += (long) Integer.BYTES * items.size();
      items.forEach(this::reach);
    } else if (object instanceof Map<?, ?> map) {
      visitContents(map.keySet());
      visitContents(map.values());
    } else if (object instanceof Optional<?> optional) {
      optional.ifPresent(this::reach);
    } else if (object instanceof BitSet bits) {
      bytes += bits.size() / Byte.SIZE;
    }
  }

  private void visit(Object object, Field field) {
    bytes += WORD_BYTES;
    try {
      if (!field.getType().isPrimitive() && field.trySetAccessible()) {
        reach(field.get(object));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isOfTheJdk(Class<?> type) {
    return type.getClassLoader() == null;
  }
}
