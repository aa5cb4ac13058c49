package orrery.rigs.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.rigs.capture.CaptureFormat.Channel;

/** A sigrok, VCD or Saleae CSV file, told apart by content. Any fault in it is a BadInput. */
public final class CaptureFile {
  private static final int HEAD = 4096;
  private static final int MOST_LISTED = 64;
  private static final Pattern VCD =
      Pattern.compile("\\$(date|version|comment|timescale|scope|var|enddefinitions)\\s");

  private final Path path;
  private final CaptureFormat format;

  private CaptureFile(Path path, CaptureFormat format) {
    this.path = path;
    this.format = format;
  }

  /** Reads the file's header. */
  public static CaptureFile open(Path path) {
    CaptureFile file;
    try {
      file = new CaptureFile(path, formatOf(path));
    } catch (IOException e) {
      throw unreadable(path, e);
    }
    if (file.format.ticksPerSecond() == 0) {
      throw file.problem(
          "it gives no sample rate or time scale, so its times are unknown. Save it with one.");
    }
    return file;
  }

  private static CaptureFormat formatOf(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new CaptureFormat.Damaged("this is a folder or a pipe. Name a capture file.");
    }
    String head;
    try (InputStream in = Files.newInputStream(path)) {
      byte[] start = in.readNBytes(HEAD);
      head = new String(start, TextPieces.charsetOf(start));
    }
    if (head.startsWith("PK")) {
      return new SigrokSession(path);
    } else if (VCD.matcher(head).find()) {
      return new VcdDump(path);
    } else if (SaleaeCsv.starts(head)) {
      return new SaleaeCsv(path);
    }
    throw new CaptureFormat.Damaged(
        (head.isEmpty() ? "it is empty." : "this is not a capture that Orrery reads.")
            + " Give a sigrok .sr file, a VCD file, or Saleae's CSV export of digital channels.");
  }

  /** One or two different channels, named as in the file, in any letter case. */
  public CaptureLines lines(List<String> names) {
    List<Channel> found = names.stream().map(this::find).toList();
    if (found.stream().map(Channel::source).distinct().count() < found.size()) {
      throw problem("the channel \"" + names.get(0) + "\" is named for both lines.");
    }
    return new CaptureLines(path, format, found);
  }

  private Channel find(String name) {
    List<Channel> found = named(name::equals);
    if (found.isEmpty()) {
      found = named(name.strip()::equalsIgnoreCase);
    }
    if (found.isEmpty()) {
      throw problem("there is no channel \"" + name + "\".");
    } else if (found.stream().map(Channel::source).distinct().count() > 1) {
      throw new BadInput(
          "%s: \"%s\" names more than one channel: %s."
              .formatted(path, name, listed(found.stream().map(Channel::path).toList())));
    } else if (found.get(0).source() == Channel.ANALOG) {
      throw problem("\"" + name + "\" is an analog channel, and only logic ones can be decoded.");
    }
    return found.get(0);
  }

  private List<Channel> named(Predicate<String> is) {
    return format.channels().stream()
        .filter(channel -> is.test(channel.name()) || is.test(channel.path()))
        .toList();
  }

  /** An error about this file, which ends with the channels that it has. */
  public BadInput problem(String cause) {
    List<String> names =
        format.channels().stream()
            .map(each -> each.name() + (each.source() == Channel.ANALOG ? " (analog)" : ""))
            .distinct()
            .toList();
    return new BadInput(
        path
            + ": "
            + cause
            + (names.isEmpty() ? " It has no channels." : " Its channels: " + listed(names) + "."));
  }

  private static String listed(List<String> names) {
    return printable(String.join(", ", names.subList(0, Math.min(MOST_LISTED, names.size()))))
        + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
  }

  static BadInput unreadable(Path path, IOException problem) {
    String cause;
    if (problem instanceof CaptureFormat.Damaged) {
      cause = String.valueOf(problem.getMessage());
    } else if (problem instanceof NoSuchFileException) {
      cause = "there is no such file.";
    } else if (problem instanceof AccessDeniedException) {
      cause = "you may not read this file.";
    } else {
      cause = "it is damaged or cut short (" + problem.getMessage() + ").";
    }
    return new BadInput(path + ": " + printable(cause));
  }

  /** A file's own words, without any that a terminal would obey. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
