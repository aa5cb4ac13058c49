package orrery.suites.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.session.Benches.LCD;
import static orrery.suites.session.Benches.cases;
import static orrery.suites.session.Benches.onEmulator;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;

class ScriptsTest {
  private static final String SAMPLE =
      """
      # A comment.
      case wrap
        models lcd2041 lcd2041-legacy vfd2041
        clause text.wrap-on
        send wrap-on
        send set-cursor 19 1
        send "AB#D" # not part of the text
        expect row 1 "                  AB"
        expect row 2 "#D"

      case raw
        send hex FE 37
        expect reply 0x05
        send 254 87 1 "text" 0x0C
        expect gpo 1 on
        send hex FE 46
        wait 20ms
        expect backlight off
        expect silence
        power-cycle
        host-baud 19200

      case dots
        send hex FE 4E 00 11 0A 04 00 00 00 00 00 00
        expect dots 0 0
          |#...#|
          |.#.#.|
          |..#..|
      """;

  @Test
  void theLanguagesCoreLinesPass() {
    assertThat(onEmulator(LCD, SAMPLE))
        .extracting(CaseResult::id)
        .containsExactly("t/wrap", "t/raw", "t/dots");
    assertThat(onEmulator(LCD, SAMPLE)).allMatch(result -> result.verdict() == Verdict.PASS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "send \"AB\"\nexpect row 1 \"A\"",
        "send \"A\"\nexpect screen\n||\n|A|",
        "send \"A\\nB\"\nexpect only row 1 \"A\"",
        "send read-version\nexpect reply @type",
        "expect dots 0 0\n|#|",
        "send \"A\"\nexpect blank",
        "expect solid 0 0 1 1",
        "expect lit 0 0 100 32",
        "expect distinct 0 0 5 8\nexpect distinct 5 0 5 8",
        "send \"AB\"\nkeep dots 0 0 5 8 as a\nexpect same a 5 0",
        "send \"AA\"\nkeep dots 0 0 5 8 as a\nexpect different a 5 0",
        "send underline-on\nexpect cursor underline 2 1",
        "expect contrast 1",
        "expect brightness 1",
        "expect gpo 1 on",
        "expect backlight off",
        "send read-type\nexpect reply 6",
        "send read-type\nexpect reply 5 5",
        "send read-type\nexpect reply 5 within 100us",
        "send read-type\nexpect silence",
        "send read-type\nkeep reply 1 as t\nsend read-version\nexpect reply @t",
        "send read-type\nexpect row 1 \"\"",
        "send read-version\nsend read-type\nexpect row 1 \"\""
      })
  void everyKindOfCheckCanFail(String steps) {
    assertThat(onEmulator(LCD, "case c\n" + steps).get(0).verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void filesAsPeopleSaveThemGiveTheSameBytes() {
    String typed =
        "CASE a\r\n\tModels LCD2041\r\n\tSEND\u00a0Set-Cursor 13h $1\r\n\tsend “it’s”\r\n"
            + "\twait 625 µs\r\n\thost-baud 19.2k\r\n\thost-baud 19,200\r\n\tExpect Silence\r\n";
    for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252")) {
      UserText text = UserText.decode("t.hil", typed.getBytes(Charset.forName(charset)));
      assertThat(Scripts.read(text, LCD).get(0).sends())
          .isEqualTo(Bytes.hex("FE 47 13 01 69 74 27 73"));
    }
  }

  @Test
  void allErrorsAreReportedTogetherWithTheirLines() {
    String script =
        """
        case a
          send FE 37
          sned 1
          send set-cursr 1 1
          send set-cursor 21 1
          send "20 °C"
          expect row 5 ""
          wait 1,500ms
        case b
          send "nothing is checked"
        """;
    assertThatThrownBy(() -> cases(LCD, script))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "t.hil:2: \"FE\" is not a number. Write 0xFE, or start the bytes with \"hex\".",
            "t.hil:3: \"sned\" is not a step. Did you mean \"send\"?",
            "Did you mean \"set-cursor\"?",
            "t.hil:5: The column of set-cursor is 1 to 20, not 21.",
            "t.hil:6: \"°\" (U+00B0) is not in the module's font",
            "t.hil:7: 5 is out of range",
            "t.hil:8: \"1,500ms\" is ambiguous",
            "t.hil:9: This case checks and records nothing.");
  }

  @Test
  void caseWithNoModelsLineGoesToTheModelsThatItFits() {
    UserText script = new UserText("t.hil", "case a\nsend wrap-on\nexpect row 1 \"\"");
    assertThat(Scripts.read(script, Profiles.all(), new ScriptLimits()))
        .extracting(List::size)
        .containsExactly(1, 1, 1, 0, 0);
  }

  @Test
  void loopsUnrollAndOtherBracesStayText() {
    String script =
        "for n in 1..2\ncase c{n}\nrepeat 2\nsend {n*10+1} \"{x}\"\nend\nexpect silence\nend";
    assertThat(cases(LCD, script))
        .extracting(each -> each.id() + " " + each.sends())
        .containsExactly("t/c1 0B 7B 78 7D 0B 7B 78 7D", "t/c2 15 7B 78 7D 15 7B 78 7D");
  }

  @Test
  void sumsTakeBracketsAndComputedRangesMayBeEmpty() {
    String script =
        "case a\nfor n in 5..{rows}\nsend 9\nend\nsend {min(3, rows)} {(rows+1)*2} \"{f(rows)}\"\n"
            + "expect silence";
    assertThat(cases(LCD, script).get(0).sends())
        .isEqualTo(Bytes.of(3, 10).plus(Bytes.text("{f(rows)}")));
    assertThatThrownBy(() -> cases(LCD, script.replace("{rows}\n", "4\n")))
        .hasMessageContaining("t.hil:2: The range 5..4 runs backwards");
  }

  @Test
  void questionThatContinuesMustBeEnded() {
    assertThatThrownBy(
            () -> cases(LCD, "case a\nquestion q continues\nreading r\nexpect blank\nend"))
        .hasMessageContaining("t.hil:1: The question q continues");
  }

  @Test
  void scriptsBeyondTheLimitsAreRefused() {
    String bomb = "case a\n" + "repeat 1000\n".repeat(4) + "send 1\n" + "end\n".repeat(4);
    assertThatThrownBy(() -> cases(LCD, bomb)).hasMessageContaining("too large");
    assertThatThrownBy(() -> cases(LCD, "repeat 1\n".repeat(17)))
        .hasMessageContaining("limit of 16");
    assertThatThrownBy(() -> cases(LCD, "case a\nsend 1*999999999"))
        .hasMessageContaining("too large");
  }

  @Test
  void openQuestionRecordsTheReadingOrNeither() {
    String script =
        "case a\nsend read-type\nquestion q\nreading five\nexpect reply %d\nreading mute\nexpect silence\nend";
    assertThat(onEmulator(LCD, script.formatted(5)).get(0).readings())
        .containsExactly(new Reading("q", "five"));
    CaseResult neither = onEmulator(LCD, script.formatted(6)).get(0);
    assertThat(neither.readings()).containsExactly(new Reading("q", "neither"));
    assertThat(neither.verdict()).isEqualTo(Verdict.RECORDED);
  }

  @Test
  void damagedScriptsAreReadOrRefusedAndNeverCrashTheParser() {
    List<String> sources = new ArrayList<>(List.of(SAMPLE));
    PackedFiles.list("scripts")
        .forEach(path -> sources.add(PackedFiles.read(path).orElseThrow().text()));
    String noise = "\"\\|{}*#?@x0.. \n\n-é9";
    Random random = new Random(9);
    int refused = 0;
    for (int i = 0; i < 1500; i++) {
      String source = sources.get(random.nextInt(sources.size()));
      int start = Math.max(0, source.indexOf("\ncase", random.nextInt(source.length())));
      StringBuilder text =
          new StringBuilder(source.substring(start, Math.min(source.length(), start + 500)));
      for (int edits = random.nextInt(4); edits >= 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(3),
            String.valueOf(noise.charAt(random.nextInt(noise.length()))));
      }
      try {
        Scripts.read(new UserText("t.hil", text.toString()), Profiles.all().get(i % 5));
      } catch (BadInput e) {
        assertThat(e.getMessage().lines())
            .allMatch(line -> line.matches("t\\.hil:\\d+: .+|\\.\\.\\. and.*"));
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 1499);
  }

  static Stream<String> costlyMistakes() {
    String name = "a".repeat(500_000);
    return Stream.of(
        "case a\nrepeat 100000\nfor a b in 1..100000\nend\nend\n",
        "case a\n" + "for a in 1..200000 2..1\nend\n".repeat(20_000),
        "case a\nkeep reply 1 as " + name + "\nexpect reply @b" + name + "\n",
        "for n in 1..2400\ncase c{n}\n" + "send set-the-cursor-here\n".repeat(100) + "end\n");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("costlyMistakes")
  @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void workOnWhatIsRefusedComesToAnEnd(String script) {
    assertThatThrownBy(() -> Scripts.read(new UserText("a.hil", script), Profiles.load("lcd2041")))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("a.hil:");
  }
}
