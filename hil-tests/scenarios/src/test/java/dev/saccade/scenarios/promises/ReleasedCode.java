package dev.saccade.scenarios.promises;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The last release's classes, compiled from the project's history. */
final class ReleasedCode {
  static final String COMMIT = "1da880c";
  static final Path CHECKOUT = Path.of(System.getProperty("saccade.checkout"));

  private static final List<String> MODULES =
      List.of("config", "hal", "ota", "firmware", "hil-tests/rig", "hil-tests/fixtures");

  private ReleasedCode() {}

  /** Returns the folder of classes. */
  static Path compileInto(Path folder) throws IOException, InterruptedException {
    Path sources = Files.createDirectory(folder.resolve("sources"));
    List<String> command =
        new ArrayList<>(
            List.of(
                "bash",
                "-c",
                "set -o pipefail; git archive \"$@\" | tar x -C \"$0\"",
                sources.toString(),
                COMMIT));
    command.addAll(MODULES);
    Process git =
        new ProcessBuilder(command).directory(CHECKOUT.toFile()).redirectErrorStream(true).start();
    String said = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String missing =
        "release " + COMMIT + " must be in this clone (git fetch --unshallow): " + said;
    assumeTrue(git.waitFor() == 0 || System.getenv("CI") != null, missing);
    assertEquals(0, git.waitFor(), missing);

    Path classes = Files.createDirectory(folder.resolve("classes"));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--add-modules=jdk.incubator.vector",
                "-proc:none",
                "-nowarn",
                "-d",
                classes.toString(),
                "-cp",
                String.join(File.pathSeparator, classPath())));
    try (Stream<Path> files = Files.walk(sources)) {
      files
          .map(Path::toString)
          .filter(name -> name.matches(".*/src/main/java/.*\\.java"))
          .forEach(arguments::add);
    }
    var errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));
    assertEquals(0, status, errors.toString(StandardCharsets.UTF_8));
    return classes;
  }

  static List<String> classPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
  }

  /** Takes the project's classes from the release, and shares the libraries with the tests. */
  static URLClassLoader loader(Path classes) throws IOException {
    ClassLoader libraries =
        new ClassLoader(ReleasedCode.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("dev.saccade.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, libraries);
  }
}
