package orrery.reports.store;

import java.nio.file.Path;
import orrery.reports.diff.DiffMarkdown;
import orrery.reports.diff.Revisions;
import orrery.reports.html.DiffPage;

/** The folder that a comparison is written to, as a page, as JSON and as Markdown. */
public final class DiffFolder {
  private static final int ROOM = 1 << 20;

  private DiffFolder() {}

  /** Writes all three and gives the page. Nothing is written if another's file is in the way. */
  public static Path write(Path folder, Revisions revisions) {
    OutputFile.requireRoom(folder, ROOM);
    OutputFile page = OutputFile.marked(folder.resolve("index.html"), DiffPage.MARK).requireFree();
    OutputFile json = OutputFile.marked(folder.resolve("diff.json"), DiffJson.MARK).requireFree();
    OutputFile markdown =
        OutputFile.marked(folder.resolve("diff.md"), DiffMarkdown.MARK).requireFree();
    json.write(out -> DiffJson.write(revisions, out));
    markdown.write(DiffMarkdown.of(revisions));
    page.write(out -> DiffPage.write(revisions, out));
    return page.file();
  }
}
