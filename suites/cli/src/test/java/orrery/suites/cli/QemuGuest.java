package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import orrery.fixtures.OutsidePrograms;

/**
 * Debian's kernel in QEMU, with no network and no acceleration. It sees this computer's files,
 * read-only, and one shared folder as {@code /mnt}.
 */
final class QemuGuest {
  private static final List<String> FOR_FILES = List.of("virtio_pci", "9pnet_virtio", "9p");
  private static final int MOST_MINUTES = 20;

  private final Path qemu = OutsidePrograms.program("qemu-system-x86_64");
  private final Path busybox = OutsidePrograms.program("busybox");
  private final String release = release();
  private final Path folder;

  QemuGuest(Path folder) throws IOException {
    this.folder = folder;
    Files.createDirectories(shared());
  }

  private static String release() throws IOException {
    OutsidePrograms.linux();
    try (Stream<Path> kernels = Files.list(Path.of("/boot"))) {
      Optional<String> newest =
          kernels
              .filter(
                  file ->
                      file.toString().matches(".*/vmlinuz-.*\\d-amd64") && Files.isReadable(file))
              .map(file -> file.getFileName().toString().substring("vmlinuz-".length()))
              .max(Comparator.naturalOrder());
      OutsidePrograms.require(newest.isPresent(), "linux-image-amd64 is not installed");
      return newest.orElseThrow();
    }
  }

  Path shared() {
    return folder.resolve("shared");
  }

  /**
   * Boots, runs a shell script, and gives all that the console showed.
   *
   * @param modules each a kernel module's name, and any parameters
   * @param devices more arguments for QEMU
   */
  String run(String script, List<String> modules, List<String> devices)
      throws IOException, InterruptedException {
    Files.writeString(shared().resolve("job.sh"), script);
    Path console = folder.resolve("console.txt");
    List<String> command = new ArrayList<>(List.of(qemu.toString()));
    Collections.addAll(
        command, "-accel tcg -m 1024 -nodefaults -no-reboot -display none".split(" "));
    Collections.addAll(command, "-serial", "stdio", "-kernel", "/boot/vmlinuz-" + release);
    Collections.addAll(command, "-initrd", initrd(modules).toString());
    Collections.addAll(command, "-append", "console=ttyS0 quiet panic=-1 mitigations=off");
    String files = "local,security_model=none,multidevs=remap,path=";
    Collections.addAll(command, "-virtfs", files + "/,mount_tag=host,readonly=on");
    Collections.addAll(command, "-virtfs", files + shared() + ",mount_tag=shared");
    command.addAll(devices);
    Process machine =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(console.toFile())
            .start();
    boolean ended;
    try {
      ended = machine.waitFor(MOST_MINUTES, TimeUnit.MINUTES);
    } finally {
      machine.destroyForcibly();
    }
    String shown = new String(Files.readAllBytes(console), StandardCharsets.UTF_8);
    assertThat(ended).as(shown).isTrue();
    return shown;
  }

  private Path initrd(List<String> modules) throws IOException, InterruptedException {
    Path root = folder.resolve("root");
    Files.copy(busybox, Files.createDirectories(root.resolve("bin")).resolve("busybox"));
    try (InputStream init = QemuGuest.class.getResourceAsStream("guest-init.sh")) {
      Files.copy(init, root.resolve("init"));
    }
    Path kept = Files.createDirectories(root.resolve("modules"));
    Set<String> order = new LinkedHashSet<>();
    for (String module : Stream.concat(FOR_FILES.stream(), modules.stream()).toList()) {
      String name = module.split(" ", 2)[0];
      List<Path> files = withWhatItNeeds(name);
      for (Path file : files) {
        Path copy = kept.resolve(file.getFileName().toString());
        if (!Files.exists(copy)) {
          Files.copy(file, copy);
          boolean last = file.equals(files.get(files.size() - 1));
          order.add(
              "/modules/" + file.getFileName() + (last ? module.substring(name.length()) : ""));
        }
      }
    }
    Files.write(kept.resolve("order"), order);
    Path archive = folder.resolve("initrd");
    Process packer =
        new ProcessBuilder("sh", "-c", "chmod +x init && find . | bin/busybox cpio -o -H newc")
            .directory(root.toFile())
            .redirectOutput(archive.toFile())
            .start();
    assertThat(packer.waitFor()).isZero();
    return archive;
  }

  /** In the order of loading; nothing for a module that is built in. */
  private List<Path> withWhatItNeeds(String module) throws IOException {
    Path base = Path.of("/lib/modules", release);
    List<Path> files = new ArrayList<>();
    Files.readAllLines(base.resolve("modules.dep")).stream()
        .filter(line -> line.matches("[^:]*/" + module + "\\.ko.*"))
        .flatMap(line -> Arrays.stream(line.split("[: ]+")))
        .forEach(file -> files.add(0, base.resolve(file)));
    return files;
  }
}
