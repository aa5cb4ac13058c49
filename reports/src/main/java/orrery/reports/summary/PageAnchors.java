package orrery.reports.summary;

import java.util.regex.Pattern;
import orrery.fixtures.clause.Clause;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Unit;

/** The names of places in a run's page, so that other reports can link to them. */
public final class PageAnchors {
  private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{N}._/-]");

  private PageAnchors() {}

  public static String of(CaseResult result) {
    return safe(result.model() + "/" + result.id());
  }

  public static String of(Unit unit, Clause clause) {
    return safe("clause/" + unit.model() + "/" + clause.id());
  }

  private static String safe(String name) {
    return UNSAFE.matcher(name).replaceAll("_");
  }
}
