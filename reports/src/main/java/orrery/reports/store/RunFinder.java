package orrery.reports.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.reports.diff.RunGroup;
import orrery.reports.record.RunRecord;

/** Finds the runs that a user means by one side of a comparison. */
public final class RunFinder {
  private RunFinder() {}

  /** Reads a run's folder, a folder of run folders, or several of these joined by commas. */
  public static RunGroup read(String side) {
    Set<Path> seen = new HashSet<>();
    List<RunRecord> runs = new ArrayList<>();
    for (String part : Files.exists(path(side)) ? new String[] {side} : side.split(",", -1)) {
      for (Path folder : runsIn(path(part))) {
        if (!seen.add(folder.toAbsolutePath().normalize())) {
          throw new BadInput(
              folder + " is named twice in one batch, which would overstate its evidence.");
        }
        runs.add(RunFolder.read(folder));
      }
    }
    return new RunGroup(side, runs);
  }

  private static Path path(String name) {
    if (name.isBlank()) {
      throw new BadInput("A run's folder has an empty name. Join folders with single commas.");
    }
    return Path.of(name);
  }

  private static List<Path> runsIn(Path place) {
    if (!Files.isDirectory(place) || RunFolder.holdsRun(place)) {
      return List.of(place);
    }
    try (Stream<Path> inside = Files.list(place)) {
      // A link such as "latest" would count its run twice.
      List<Path> runs = inside.filter(RunFolder::holdsRun).sorted().toList();
      Map<Path, Path> distinct = new LinkedHashMap<>();
      for (Path run : runs) {
        distinct.putIfAbsent(run.toRealPath(), run);
      }
      return runs.isEmpty() ? List.of(place) : List.copyOf(distinct.values());
    } catch (IOException e) {
      throw new BadInput(place + ": this folder cannot be read.");
    }
  }
}
