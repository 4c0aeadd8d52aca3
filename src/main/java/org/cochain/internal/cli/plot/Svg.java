package org.cochain.internal.cli.plot;

import java.util.List;
import java.util.Locale;

/** A picture with a title, a plotting area, and a legend below it. */
public final class Svg {
  static final int WIDTH = 540;
  static final int LEFT = 66;
  static final int RIGHT = WIDTH - 24;
  static final int TOP = 40;
  static final int BOTTOM = 270;

  /** First those of Okabe and Ito, which most colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#999933",
          "#882255", "#44aa99", "#332288", "#bbbbbb");

  private static final double LETTER_WIDTH = 6.6;
  private static final int LINE_HEIGHT = 18;

  private final StringBuilder body = new StringBuilder();
  private final String title;
  private double legendX = LEFT;
  private int legendY = BOTTOM + 58;

  Svg(String title, String xLabel, String yLabel) {
    this.title = title;
    add(
        "<text x=\"%d\" y=\"22\" font-size=\"14\" font-weight=\"bold\">%s</text>",
        LEFT, escape(title));
    text((LEFT + RIGHT) / 2.0, BOTTOM + 36, "middle", xLabel);
    add(
        "<text transform=\"translate(14 %d) rotate(-90)\" text-anchor=\"middle\">%s</text>",
        (TOP + BOTTOM) / 2, escape(yLabel));
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void add(String format, Object... arguments) {
    body.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  void text(double x, double y, String anchor, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text));
  }

  /** A line across the plot at each tick, with its label. */
  void grid(Axis vertical) {
    for (double tick : vertical.ticks()) {
      add("<path d=\"M%d %.1fH%d\" stroke=\"#ddd\"/>", LEFT, y(vertical, tick), RIGHT);
      text(LEFT - 6, y(vertical, tick) + 4, "end", Axis.label(tick));
    }
  }

  static double x(Axis axis, double value) {
    return LEFT + (RIGHT - LEFT) * axis.share(value);
  }

  static double y(Axis axis, double value) {
    return BOTTOM - (BOTTOM - TOP) * axis.share(value);
  }

  void legend(String colour, String label) {
    note(16, label);
    add(
        "<rect x=\"%.1f\" y=\"%d\" width=\"11\" height=\"11\" fill=\"%s\"/>",
        legendX - widthOf(16, label), legendY - 10, colour);
  }

  /** Puts text into the legend, after some free space. */
  void note(int indent, String label) {
    if (legendX > LEFT && legendX + widthOf(indent, label) > WIDTH) {
      legendX = LEFT;
      legendY += LINE_HEIGHT;
    }
    text(legendX + indent, legendY, "start", label);
    legendX += widthOf(indent, label);
  }

  private static double widthOf(int indent, String label) {
    return indent + LETTER_WIDTH * label.length() + 12;
  }

  @Override
  public String toString() {
    return """
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %s %s" width="%s" role="img" \
    font-family="sans-serif" font-size="12">
    <title>%s</title>
    <rect width="100%%" height="100%%" fill="white"/>
    %s</svg>
    """
        .formatted(WIDTH, legendY + 12, WIDTH, escape(title), body);
  }
}
