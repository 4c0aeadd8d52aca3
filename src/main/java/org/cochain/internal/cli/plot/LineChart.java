package org.cochain.internal.cli.plot;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * Curves through marked points.
 *
 * @param doubt what a hollow marker means
 */
public record LineChart(String title, Scale x, Scale y, List<Line> lines, String doubt) {
  /** A logarithmic scale of this base, or for 0 a linear one from zero. */
  public record Scale(String label, int base) {
    private boolean shows(double value) {
      return Double.isFinite(value) && (base == 0 || value > 0);
    }

    private Axis axis(DoubleSummaryStatistics values) {
      return base == 0 ? Axis.linear(values.getMax()) : Axis.logarithmic(values, base);
    }
  }

  /** A point, with a hollow marker if it is in doubt. */
  public record Point(double x, double y, boolean isInDoubt) {}

  /** A curve. */
  public record Line(String label, List<Point> points) {}

  /** More markers than this would hide the line. */
  private static final int MOST_MARKERS = 40;

  public String svg() {
    List<Point> all = lines.stream().flatMap(line -> shown(line).stream()).toList();
    Axis across = x.axis(all.stream().mapToDouble(Point::x).summaryStatistics());
    Axis up = y.axis(all.stream().mapToDouble(Point::y).summaryStatistics());
    Svg svg = new Svg(title, x.label, y.label);
    svg.grid(up);
    for (double tick : across.ticks()) {
      svg.text(Svg.x(across, tick), Svg.BOTTOM + 18, "middle", Axis.label(tick));
    }
    for (int k = 0; k < lines.size(); k++) {
      draw(svg, shown(lines.get(k)), across, up, Svg.colour(k));
      svg.legend(Svg.colour(k), lines.get(k).label);
    }
    if (all.stream().anyMatch(Point::isInDoubt)) {
      svg.note(0, "hollow: " + doubt);
    }
    return svg.toString();
  }

  private List<Point> shown(Line line) {
    return line.points.stream().filter(point -> x.shows(point.x) && y.shows(point.y)).toList();
  }

  private static void draw(Svg svg, List<Point> points, Axis across, Axis up, String colour) {
    StringJoiner corners = new StringJoiner(" ");
    for (Point point : points) {
      corners.add(
          String.format(Locale.ROOT, "%.1f,%.1f", Svg.x(across, point.x), Svg.y(up, point.y)));
    }
    svg.add(
        "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\"/>",
        corners, colour);
    for (Point point : points.size() > MOST_MARKERS ? List.<Point>of() : points) {
      svg.add(
          "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.2\" stroke=\"%s\" stroke-width=\"1.5\""
              + " fill=\"%s\"><title>%s: %.4g</title></circle>",
          Svg.x(across, point.x),
          Svg.y(up, point.y),
          colour,
          point.isInDoubt ? "white" : colour,
          Axis.label(point.x),
          point.y);
    }
  }
}
