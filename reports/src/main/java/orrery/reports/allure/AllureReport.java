package orrery.reports.allure;

import io.qameta.allure.Aggregator2;
import io.qameta.allure.DefaultLaunchResults;
import io.qameta.allure.Extension;
import io.qameta.allure.Reader;
import io.qameta.allure.allure1.Allure1Plugin;
import io.qameta.allure.allure2.Allure2Plugin;
import io.qameta.allure.category.CategoriesPlugin;
import io.qameta.allure.category.CategoriesTrendPlugin;
import io.qameta.allure.context.JacksonContext;
import io.qameta.allure.context.RandomUidContext;
import io.qameta.allure.core.AttachmentsPlugin;
import io.qameta.allure.core.Configuration;
import io.qameta.allure.core.LaunchResults;
import io.qameta.allure.core.Plugin;
import io.qameta.allure.core.ResultsVisitor;
import io.qameta.allure.core.TestsResultsPlugin;
import io.qameta.allure.duration.DurationPlugin;
import io.qameta.allure.duration.DurationTrendPlugin;
import io.qameta.allure.entity.Attachment;
import io.qameta.allure.entity.TestResult;
import io.qameta.allure.environment.Allure1EnvironmentPlugin;
import io.qameta.allure.executor.ExecutorPlugin;
import io.qameta.allure.history.HistoryTrendPlugin;
import io.qameta.allure.retry.RetryTrendPlugin;
import io.qameta.allure.severity.SeverityPlugin;
import io.qameta.allure.status.StatusChartPlugin;
import io.qameta.allure.suites.SuitesPlugin;
import io.qameta.allure.summary.SummaryPlugin;
import io.qameta.allure.tags.TagsPlugin;
import io.qameta.allure.timeline.TimelinePlugin;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import orrery.reports.record.RunRecord;
import orrery.reports.summary.VerdictCounts;

/**
 * Allure's report as one file. Its plugins are named one by one, because the default set posts to
 * an analytics service.
 */
public final class AllureReport {
  /** Found at the start of every such report. */
  public static final String MARK = "<meta name=\"generator\" content=\"orrery allure\">";

  private AllureReport() {}

  /** Makes the report from a folder that {@link AllureResults} filled. */
  public static void write(RunRecord run, Path results, OutputStream out) throws IOException {
    Configuration configuration = configuration("Orrery: " + VerdictCounts.verdict(run));
    Launch launch = new Launch();
    configuration
        .getExtensions(Reader.class)
        .forEach(reader -> reader.readResults(configuration, launch, results));
    launch.extra.put(Allure1Plugin.ENVIRONMENT_BLOCK_NAME, AllureEnvironment.environment(run));
    List<LaunchResults> launches =
        List.of(new DefaultLaunchResults(launch.results, launch.attachments, launch.extra));
    AllureSingleFile page =
        new AllureSingleFile(out, configuration.requireContext(JacksonContext.class).getValue());
    page.open();
    try {
      configuration
          .getExtensions(Aggregator2.class)
          .forEach(each -> each.aggregate(configuration, launches, page));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    page.close();
  }

  private static Configuration configuration(String name) {
    return new Chosen(
        name,
        List.of(
            new JacksonContext(),
            new RandomUidContext(),
            new Allure2Plugin(),
            new TagsPlugin(),
            new SeverityPlugin(),
            new CategoriesPlugin(),
            new StatusChartPlugin(),
            new DurationPlugin(),
            new TimelinePlugin(),
            new SuitesPlugin(),
            new TestsResultsPlugin(),
            new AttachmentsPlugin(),
            new SummaryPlugin(),
            new Allure1EnvironmentPlugin(),
            // There is nothing for these to show, but the page asks for their files.
            new ExecutorPlugin(),
            new HistoryTrendPlugin(),
            new RetryTrendPlugin(),
            new DurationTrendPlugin(),
            new CategoriesTrendPlugin()));
  }

  /** Allure's own builder would first load all of its plugins and a template engine. */
  private record Chosen(String getReportName, List<Extension> getExtensions)
      implements Configuration {
    @Override
    public List<Plugin> getPlugins() {
      return List.of();
    }
  }

  /**
   * Collects what is read. Allure's own visitor only logs errors, and guesses types that the
   * results state.
   */
  private static final class Launch implements ResultsVisitor {
    final Set<TestResult> results = Collections.newSetFromMap(new IdentityHashMap<>());
    final Map<Path, Attachment> attachments = new HashMap<>();
    final Map<String, Object> extra = new HashMap<>();

    @Override
    public synchronized Attachment visitAttachmentFile(Path file) {
      String name = String.valueOf(file.getFileName());
      Attachment attachment =
          new Attachment()
              .setUid("a" + attachments.size())
              .setName(name)
              .setSource(name)
              .setSize(file.toFile().length());
      attachments.put(file, attachment);
      return attachment;
    }

    @Override
    public synchronized void visitTestResult(TestResult result) {
      results.add(result);
    }

    @Override
    public synchronized void visitExtra(String name, Object value) {
      extra.put(name, value);
    }

    @Override
    public void error(String message, Exception cause) {
      throw new IllegalStateException("Allure cannot read its results: " + message, cause);
    }

    @Override
    public void error(String message) {
      throw new IllegalStateException("Allure cannot read its results: " + message);
    }
  }
}
