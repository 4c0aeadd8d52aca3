package org.cochain.internal.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cochain.Profile;

/**
 * What {@code --profile} adds: time and traffic by phase and part, and memory.
 *
 * @param held the bytes that each rank's mesh, system and solver take
 */
public record ProfileReport(Map<String, Profile> phases, Profile.Figure held) {
  private static final String ROW = "%-9s %-22s %9s %10s %15s %10s\n";

  public void print(Console console) {
    console.print("\nseconds on rank 0; counts on the busiest rank\n");
    console.printf(ROW, "", "", "seconds", "messages", "bytes", "reductions");
    phases.forEach(
        (name, phase) -> {
          phase.parts().forEach((part, profile) -> console.print(row(name, part, profile)));
          if (phase.parts().size() > 1) {
            console.print(row(name, "total", phase));
          }
        });
    console.printf(
        "\nthe busiest rank holds %.1f MiB of mesh, system and solver\n", held.max() / 0x1p20);
  }

  private static String row(String phase, String part, Profile profile) {
    List<String> cells = new ArrayList<>(List.of(phase, part));
    profile.figures().forEach((name, figure) -> cells.add(cell(name, figure)));
    // A phase has more figures than the row has columns, and the format passes over those.
    return Text.format(ROW, cells.toArray());
  }

  private static String cell(String name, Profile.Figure figure) {
    return name.equals("seconds")
        ? Text.format("%.4f", figure.first())
        : Text.format("%,.0f", figure.max());
  }

  public Map<String, Object> facts() {
    return new TreeMap<>(Map.of("heldBytes", facts(held), "phases", facts(phases)));
  }

  private static Map<String, Object> facts(Map<String, Profile> profiles) {
    Map<String, Object> byName = new LinkedHashMap<>();
    profiles.forEach((name, profile) -> byName.put(name, facts(profile)));
    return byName;
  }

  private static Map<String, Object> facts(Profile profile) {
    Map<String, Object> facts = new LinkedHashMap<>();
    profile.figures().forEach((name, figure) -> facts.put(name, facts(figure)));
    if (!profile.parts().isEmpty()) {
      facts.put("parts", facts(profile.parts()));
    }
    return facts;
  }

  private static Map<String, Object> facts(Profile.Figure figure) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("max", figure.max());
    facts.put("mean", figure.mean());
    facts.put("first", figure.first());
    facts.put("byRank", figure.byRank());
    return facts;
  }
}
