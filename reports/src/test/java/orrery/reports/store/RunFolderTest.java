package orrery.reports.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;
import orrery.reports.Records;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;

class RunFolderTest {
  @TempDir Path folder;
  private final RunRecord run = Records.varied();

  private RunFolder begun() {
    RunFolder out = RunFolder.create(folder);
    out.begin(Records.run(run.units().get(0), List.of(), List.of()));
    return out;
  }

  private List<JsonNode> allure() throws IOException {
    List<JsonNode> results = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("allure-results"))) {
      for (Path file : files.filter(each -> each.toString().endsWith("-result.json")).toList()) {
        results.add(new ObjectMapper().readTree(file.toFile()));
      }
    }
    return results;
  }

  private String junit(String path) throws Exception {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluate(
            path,
            DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("junit.xml").toFile()));
  }

  @Test
  void aFinishedRunLeavesItsRecordAndEveryReport() throws Exception {
    begun().finish(run);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "run.json", "index.html", "junit.xml", "allure-results", "allure-report");
    assertThat(RunFolder.read(folder)).isEqualTo(run);
    assertThat(junit("concat(/*/@tests, ' ', /*/@failures, ' ', /*/@skipped)")).isEqualTo("7 1 5");
    assertThat(junit("//testcase[@name='text/unseen']/skipped/@message"))
        .isEqualTo("unobserved: no camera");
    assertThat(junit("//failure")).contains("module    F8  after 3.4 ms");
    assertThat(allure())
        .hasSize(7)
        .filteredOn(each -> each.get("status").asText().equals("passed"))
        .hasSize(1);
    assertThat(allure())
        .filteredOn(each -> each.get("status").asText().equals("failed"))
        .singleElement()
        .satisfies(
            failed -> {
              assertThat(failed.at("/steps/0/name").asText()).isEqualTo("expect reply 0x05");
              assertThat(failed.at("/links/0/name").asText()).contains("§10.3");
              assertThat(
                      folder
                          .resolve("allure-results")
                          .resolve(failed.at("/attachments/0/source").asText()))
                  .content(StandardCharsets.UTF_8)
                  .contains("FE 37  read-type");
            });
  }

  @Test
  void aKilledRunKeepsItsFinishedCasesAndHasNoVerdict() throws Exception {
    begun().finish(run);
    RunFolder out = begun();
    out.append(result("a/first", reply("05", "05")), false);
    out.append(result("a/first", reply("05", "05")), true);
    Files.writeString(
        folder.resolve("run.partial.jsonl"),
        "{\"result\":{\"id\":\"a/sec",
        StandardOpenOption.APPEND);
    assertThat(folder.resolve("index.html")).as("the earlier run's page").doesNotExist();

    RunRecord killed = RunFolder.read(folder);
    assertThat(killed.cases()).extracting(CaseResult::id).containsExactly("a/first");
    assertThat(killed.reference()).hasSize(1);
    assertThat(killed.status()).isEqualTo(3);

    RunFolder.create(folder).remake(killed);
    assertThat(folder.resolve("index.html"))
        .content(StandardCharsets.UTF_8)
        .contains("NO VERDICT", "incomplete");
    assertThat(junit("//error/@message")).contains("incomplete");
    assertThat(allure())
        .extracting(each -> each.get("status").asText())
        .containsExactlyInAnyOrder("passed", "broken");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "index.html",
        "run.json",
        "junit.xml",
        "allure-report/index.html",
        "allure-results"
      })
  void someoneElsesFileIsNeverReplaced(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Path mine = Files.writeString(folder.resolve(name), "{\"format\": 1, \"cases\": []}");
    assertThatThrownBy(() -> RunFolder.create(folder))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(name);
    assertThat(mine).hasContent("{\"format\": 1, \"cases\": []}");
  }

  @Test
  void aSecondRunReplacesTheFirstAndNothingElse() throws IOException {
    begun().finish(run);
    Path notes = Files.writeString(folder.resolve("allure-results/orrery-notes.txt"), "mine");
    Path categories = Files.writeString(folder.resolve("allure-results/categories.json"), "[]");
    begun().finish(Records.run(result("a/only", reply("05", "05"))));
    assertThat(allure()).hasSize(1);
    assertThat(notes).hasContent("mine");
    assertThat(categories).hasContent("[]");
  }

  @Test
  void aFolderThatCannotBeMadeIsBadInput() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");
    assertThatThrownBy(() -> RunFolder.create(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("is a file");
    assertThatThrownBy(() -> RunFolder.create(file.resolve("below"))).isInstanceOf(BadInput.class);
    assertThatThrownBy(() -> RunFolder.read(folder))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("no run.json");
  }
}
