package orrery.reports.html;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import orrery.reports.picture.Plot;
import orrery.reports.summary.ReportWording;

/** Fills a page's template. Every value is escaped, except drawings that were made here. */
final class PageTemplates {
  private static final Map<String, Template> COMPILED = new ConcurrentHashMap<>();
  private static final String SCRIPT = resource("page.js");
  private static final String STYLE = resource("page.css") + Plot.STYLE;

  private PageTemplates() {}

  static void fill(String name, Object page, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    fill(name, page, text);
    text.flush();
  }

  static void fill(String name, Object page, Writer text) {
    COMPILED
        .computeIfAbsent(name, PageTemplates::compile)
        .execute(page, Map.of("style", STYLE, "script", SCRIPT, "scriptHash", hash(SCRIPT)), text);
  }

  private static Template compile(String name) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .zeroIsFalse(true)
        .withEscaper(ReportWording::markup)
        .withLoader(part -> new StringReader(markup(part)))
        .compile(markup(name));
  }

  /** Indentation is for whoever edits the template; repeated for each case, it would add up. */
  private static String markup(String name) {
    return resource(name + ".html").replaceAll("(?m)^ +", "");
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(PageTemplates.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
      return Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
