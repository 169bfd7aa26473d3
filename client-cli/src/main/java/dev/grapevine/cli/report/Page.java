package dev.grapevine.cli.report;

import com.google.common.hash.Hashing;
import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A page that works offline. All that is added to it is escaped, and as a second guard its policy
 * lets only its own two scripts run, and nothing be fetched.
 */
public final class Page {
  private static final String ECHARTS =
      "META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final int MOST_ROWS = 1000;
  private static final int FEW_COLUMNS = 5;
  private static final int MOST_ROWS_IN_VIEW = 15;

  private static final String TEMPLATE =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; style-src 'unsafe-inline'; script-src %s %s">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%s</title>
      <style>%s</style>
      </head>
      <body>
      <header><h1>%3$s</h1><p>%s</p></header>
      <main>
      %s</main>
      <footer>Made by grapevine. Plots by Apache ECharts.</footer>
      <script>%s</script>
      <script>%s</script>
      </body>
      </html>
      """;

  private final String title;
  private final String subtitle;
  private final StringBuilder body = new StringBuilder();

  public Page(String title, String subtitle) {
    this.title = title;
    this.subtitle = subtitle;
  }

  /** Adds a row of headline figures, each above its label. */
  public void figures(Map<String, String> byLabel) {
    body.append("<div class=\"figures\">");
    byLabel.forEach(
        (label, value) ->
            body.append("<div class=\"figure\">" + tag("b", value) + escape(label) + "</div>"));
    body.append("</div>\n");
  }

  /** Adds sentences under a heading, unless there are none. */
  public void words(String heading, List<String> sentences) {
    if (!sentences.isEmpty()) {
      section(heading, paragraphs(sentences));
    }
  }

  /** The same in the room of a plot. */
  public void smallWords(String heading, List<String> sentences) {
    body.append("<figure>" + tag("h2", heading) + paragraphs(sentences) + "</figure>\n");
  }

  /** Says what was asked, in words and as the command that asks it again. */
  public void question(List<String> sentences, String command, List<String> arguments) {
    // A span for each word keeps the browser from breaking an option at its dashes.
    String line =
        arguments.stream()
            .map(word -> tag("span", shellWord(word)))
            .collect(Collectors.joining(" ", "grapevine " + command + " ", ""));
    section("What was asked", paragraphs(sentences) + "<code>" + line + "</code>");
  }

  /** Adds a plot, unless it has no points. */
  public void plot(String heading, String caption, Plot plot) {
    if (!plot.isEmpty()) {
      body.append("<figure class=\"" + plot.kind() + "\">" + tag("h2", heading))
          .append("<div class=\"plot\"></div><script type=\"application/json\">")
          .append(Json.line(plot.toJson()))
          .append("</script>" + caption(caption) + "</figure>\n");
    }
  }

  /** Adds a table, unless it has no rows. */
  public void table(String heading, TextTable table) {
    if (!table.rows().isEmpty()) {
      section(heading, html(table));
    }
  }

  /** The same in the room of a plot, where a long table scrolls. */
  public void smallTable(String heading, String caption, TextTable table) {
    if (table.rows().isEmpty()) {
      return;
    }
    boolean scrolls = table.rows().size() > MOST_ROWS_IN_VIEW;
    body.append(table.columns().size() > FEW_COLUMNS ? "<figure class=\"wide\">" : "<figure>")
        .append(tag("h2", heading))
        .append("<div class=\"rows" + (scrolls ? " long" : "") + "\">" + html(table) + "</div>")
        .append(caption(caption + (scrolls ? " Scroll the list for the rest." : "")))
        .append("</figure>\n");
  }

  /** Makes what follows start below all that came before. */
  public void endRow() {
    body.append("<hr>\n");
  }

  private static String html(TextTable table) {
    TextTable shown = table.first(MOST_ROWS);
    List<String> styles =
        IntStream.range(0, table.columns().size())
            .mapToObj(column -> isAmount(shown, column) ? " class=\"number\"" : "")
            .toList();
    StringBuilder html = new StringBuilder("<table>").append(row("th", table.columns(), styles));
    shown.rows().forEach(row -> html.append(row("td", row, styles)));
    html.append("</table>");
    if (table.rows().size() > MOST_ROWS) {
      html.append(tag("p", "And " + Text.count(table.rows().size() - MOST_ROWS) + " more."));
    }
    return html.toString();
  }

  public void save(Path file) {
    OutputFile.writeText(
        file,
        out -> {
          String library = read(Resources.getResource(ECHARTS));
          String script = read(Resources.getResource(Page.class, "report.js"));
          String style = read(Resources.getResource(Page.class, "report.css"));
          out.write(
              TEMPLATE.formatted(
                  hash(library),
                  hash(script),
                  escape(title),
                  style,
                  escape(subtitle),
                  body,
                  library,
                  script));
        });
  }

  private void section(String heading, String html) {
    body.append("<section>" + tag("h2", heading) + html + "</section>\n");
  }

  /** An id is a name, even if it is all digits. */
  private static boolean isAmount(TextTable table, int column) {
    return table.isNumeric(column)
        && !List.of("#", "node", "group").contains(table.columns().get(column));
  }

  private static String row(String cell, List<String> texts, List<String> styles) {
    return IntStream.range(0, Math.min(texts.size(), styles.size()))
        .mapToObj(i -> "<" + cell + styles.get(i) + ">" + escape(texts.get(i)) + "</" + cell + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }

  /** A line must not break within an option. */
  private static String caption(String text) {
    return tag("figcaption", text)
        .replaceAll("--[a-z]+( \\w+=FILE)?", "<code><span>$0</span></code>");
  }

  private static String paragraphs(List<String> sentences) {
    return sentences.stream().map(sentence -> tag("p", sentence)).collect(Collectors.joining());
  }

  private static String tag(String name, String text) {
    return "<" + name + ">" + escape(text) + "</" + name + ">";
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(Text.printable(text));
  }

  private static String shellWord(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** A browser hashes a script after it has made all line ends alike. */
  private static String read(URL resource) throws IOException {
    return Resources.toString(resource, StandardCharsets.UTF_8).replaceAll("\r\n?", "\n");
  }

  private static String hash(String script) {
    byte[] digest = Hashing.sha256().hashString(script, StandardCharsets.UTF_8).asBytes();
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }
}
