package orrery.reports.allure;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.qameta.allure.ReportStorage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;

/**
 * The page around Allure's application, written as its data arrives. Allure's own page loads an
 * analytics script, and is built whole in memory; this one loads nothing, and its policy runs no
 * inline script.
 */
final class AllureSingleFile implements ReportStorage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html dir="ltr" lang="en">
      <meta charset="utf-8">
      %s
      <meta http-equiv="Content-Security-Policy"
        content="script-src data:; style-src 'unsafe-inline'; font-src data:; media-src 'none';
          connect-src data: blob:; img-src data: blob:; frame-src data: blob:">
      <title>Allure report · Orrery</title>
      <link rel="icon" href="data:,">
      <body><div id="alert"></div><div id="content"></div><div id="popup"></div>
      <script id="data" type="application/json">{
      """
          .formatted(AllureReport.MARK);

  private static final String START =
      "window.reportData = JSON.parse(document.getElementById('data').textContent);";

  private final OutputStream out;
  private final ObjectMapper json;

  AllureSingleFile(OutputStream out, ObjectMapper json) {
    this.out = out;
    this.json = json;
  }

  void open() throws IOException {
    text(HEAD);
  }

  void close() throws IOException {
    text("\"\":\"\"}</script>\n<style>");
    out.write(resource("/styles.css"));
    text("</style>\n");
    script(START.getBytes(StandardCharsets.UTF_8));
    script(resource("/app.js"));
    text("</html>\n");
  }

  private void script(byte[] source) throws IOException {
    text("<script src=\"data:text/javascript;charset=utf-8;base64,");
    out.write(Base64.getEncoder().encode(source));
    text("\"></script>\n");
  }

  @Override
  public void addDataJson(String name, Object data) {
    try {
      addDataBinary(name, json.writeValueAsBytes(data));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void addDataFile(String name, Path file) {
    try {
      addDataBinary(name, Files.readAllBytes(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void addDataBinary(String name, byte[] data) {
    try {
      text("\"" + name + "\":\"");
      out.write(Base64.getEncoder().encode(data));
      text("\",\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void text(String text) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(AllureSingleFile.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    }
  }
}
