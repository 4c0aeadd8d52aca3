package org.cochain.internal.cli.plot;

import java.util.List;
import java.util.Map;

/**
 * Stacked bars.
 *
 * @param bars for each bar's label, the heights of its named pieces
 */
public record BarChart(
    String title, String xLabel, String yLabel, Map<String, Map<String, Double>> bars) {
  public String svg() {
    List<String> pieces =
        bars.values().stream().flatMap(bar -> bar.keySet().stream()).distinct().toList();
    double tallest = 0;
    for (Map<String, Double> bar : bars.values()) {
      tallest = Math.max(tallest, bar.values().stream().mapToDouble(height -> height).sum());
    }
    Svg svg = new Svg(title, xLabel, yLabel);
    Axis up = Axis.linear(tallest);
    svg.grid(up);
    double pitch = (double) (Svg.RIGHT - Svg.LEFT) / bars.size();
    double width = Math.min(70, 0.7 * pitch);
    double middle = Svg.LEFT + pitch / 2;
    for (Map.Entry<String, Map<String, Double>> bar : bars.entrySet()) {
      double top = 0;
      for (int k = 0; k < pieces.size(); k++) {
        double height = bar.getValue().getOrDefault(pieces.get(k), 0.0);
        top += height;
        svg.add(
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"><title>%s:"
                + " %.4g</title></rect>",
            middle - width / 2,
            Svg.y(up, top),
            width,
            Svg.BOTTOM - Svg.y(up, height),
            Svg.colour(k),
            Svg.escape(pieces.get(k)),
            height);
      }
      svg.text(middle, Svg.BOTTOM + 18, "middle", bar.getKey());
      middle += pitch;
    }
    for (int k = 0; k < pieces.size(); k++) {
      svg.legend(Svg.colour(k), pieces.get(k));
    }
    return svg.toString();
  }
}
