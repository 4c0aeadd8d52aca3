package org.cochain.internal.precond;

import java.util.List;
import java.util.stream.Collectors;

/** One node in the printed tree of a solver. */
public record Description(String label, List<Description> parts) {
  public static Description of(String label, Description... parts) {
    return new Description(label, List.of(parts));
  }

  /** This node with its role in the parent put before the label. */
  public Description as(String role) {
    return new Description(role + ": " + label, parts);
  }

  /** One line for each node, indented by depth. */
  @Override
  public String toString() {
    return parts.stream()
        .map(part -> part.toString().indent(2))
        .collect(Collectors.joining("", label + "\n", ""));
  }
}
