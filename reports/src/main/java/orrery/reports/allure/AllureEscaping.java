package orrery.reports.allure;

import java.util.regex.Pattern;
import orrery.reports.summary.ReportWording;

/**
 * Keeps text from acting in Allure's page, which takes messages and traces for HTML, and a value
 * that starts like an address for a link. Other fields it escapes itself.
 */
final class AllureEscaping {
  private static final Pattern ACTIVE = Pattern.compile("<(?=[/!?\\w])|&(?=[#\\w])|:(?=//)");
  private static final String WORD_JOINER = Character.toString(0x2060);

  private AllureEscaping() {}

  /** Escapes would show wherever Allure adds its own; a character of no width never shows. */
  static String of(String text) {
    return ACTIVE.matcher(ReportWording.printable(text)).replaceAll("$0" + WORD_JOINER);
  }
}
