package org.cochain.internal.cli.scale;

import java.util.List;
import org.cochain.internal.cli.plot.Svg;
import org.cochain.internal.cli.report.Text;

/** A study as one page that loads nothing else. */
final class HtmlReport {
  private static final String STYLE =
      """
      body { font: 15px/1.45 sans-serif; color: #222; max-width: 1130px; margin: 2em auto; padding: 0 1em }
      h2 { margin: 1.6em 0 0.2em; border-bottom: 1px solid #ccc }
      svg { max-width: 100%; vertical-align: top; margin: 8px }
      table { border-collapse: collapse; display: block; overflow-x: auto }
      th, td { padding: 3px 10px; text-align: right; border-bottom: 1px solid #eee; white-space: nowrap }
      th:nth-child(-n+2), td:nth-child(-n+2), td:last-child { text-align: left }
      .warning { background: #fff3d6; padding: 0.5em 0.8em }
      code { overflow-wrap: anywhere }
      """;

  private HtmlReport() {}

  static String of(Results results, List<Figures.Section> sections) {
    String title = "Cochain: " + results.study.kind() + " scaling on " + results.study.engine();
    StringBuilder html =
        new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    html.append("<meta name=\"viewport\" content=\"width=device-width\">\n")
        .append(element("title", title))
        .append("<style>\n" + STYLE + "</style>\n")
        .append(element("h1", title));
    if (!results.study.runs().isEmpty()) {
      String command = Text.quoted(results.study.runs().get(0).arguments());
      html.append("<p>The first run is " + element("code", command) + "</p>\n");
    }
    if (results.all().stream().anyMatch(Measurement::isOversubscribed)) {
      html.append(
          warning(
              "Runs marked as oversubscribed had more ranks than cores. Their times and"
                  + " efficiencies say nothing of a cluster; their counts do."));
    }
    results
        .shortfall()
        .ifPresent(text -> html.append(warning("The study is incomplete: " + text + ".")));
    for (Study.Run run : results.missing) {
      String text =
          Text.format(
              "No result: %s, %s, ranks: %d; see runs/%s.log",
              run.input(), run.preconditioner(), run.ranks(), run.name());
      html.append(element("p", text));
    }
    html.append(table(results.cells()));
    html.append(
        element(
            "p",
            "Messages are those sent in an iteration, and MiB those held, by the busiest rank."));
    for (Figures.Section section : sections) {
      html.append(element("h2", section.heading())).append(element("p", section.remark()));
      section.charts().values().forEach(html::append);
    }
    return html.append("</html>\n").toString();
  }

  private static String table(List<List<String>> rows) {
    StringBuilder html = new StringBuilder("<table>\n");
    for (int row = 0; row < rows.size(); row++) {
      html.append("<tr>");
      for (String cell : rows.get(row)) {
        html.append(element(row == 0 ? "th" : "td", cell));
      }
      html.append("</tr>\n");
    }
    return html.append("</table>\n").toString();
  }

  private static String warning(String text) {
    return "<p class=\"warning\">" + Svg.escape(text) + "</p>\n";
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + Svg.escape(text) + "</" + tag + ">\n";
  }
}
