package orrery.reports.picture;

import orrery.reports.summary.ReportWording;

/** The little that drawings share. */
final class Svg {
  private Svg() {}

  /** A coordinate, to a tenth. */
  static String at(double value) {
    long tenths = Math.round(value * 10);
    return tenths % 10 == 0 ? String.valueOf(tenths / 10) : String.valueOf(tenths / 10.0);
  }

  static String text(double x, double y, String attributes, String text) {
    return "<text x=\""
        + at(x)
        + "\" y=\""
        + at(y)
        + "\" "
        + attributes
        + ">"
        + ReportWording.markup(text)
        + "</text>";
  }

  /** A path, or nothing if it has no course. */
  static String path(String attributes, CharSequence course) {
    return course.isEmpty() ? "" : "<path " + attributes + " d=\"" + course + "\"/>";
  }
}
