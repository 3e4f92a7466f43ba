package dev.saccade.scenarios.promises;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.cli.Saccade;
import dev.saccade.config.Settings;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A program written against the release's public classes, commands or keys keeps working. */
class PublicSurfaceTest {
  @TempDir static Path folder;
  private static Path released;
  private static List<JApiCmpArchive> before;
  private static List<JApiCmpArchive> now;

  @BeforeAll
  static void compileTheRelease() throws Exception {
    released = ReleasedCode.compileInto(folder);
    before = List.of(archiveOf(released));
    now = new ArrayList<>();
    for (String entry : ReleasedCode.classPath()) {
      Path path = Path.of(entry);
      if (Files.isDirectory(path.resolve("dev/saccade"))
          ? !path.endsWith("test-classes")
          : entry.matches(".*/saccade-[^/]*\\.jar")) {
        now.add(archiveOf(path));
      }
    }
  }

  @Test
  void everyPublicClassAndMemberIsStillThere() {
    assertEquals(List.of(), breaks(before, now));
  }

  @Test
  void theComparisonNoticesWhatIsGone() {
    List<String> backwards = breaks(now, before);
    assertTrue(
        backwards.stream().anyMatch(line -> line.contains("config.Settings: picture")),
        backwards.toString());
  }

  @Test
  void everyCommandAndFlagIsStillThere() throws Exception {
    try (URLClassLoader loader = ReleasedCode.loader(released)) {
      Object old = loader.loadClass(Saccade.class.getName()).getMethod("commandLine").invoke(null);
      Set<String> gone = wordsOf((CommandLine) old);
      assertTrue(gone.contains("saccade ota push --stages"), gone.toString());

      gone.removeAll(wordsOf(Saccade.commandLine()));
      assertEquals(Set.of(), gone);
    }
  }

  @Test
  void everyKeyOfTheSettingsIsStillThere() throws Exception {
    try (URLClassLoader loader = ReleasedCode.loader(released)) {
      Set<String> gone = keysOf(loader);
      assertTrue(gone.contains("encoder.fast_direct"), gone.toString());

      gone.removeAll(keysOf(Settings.class.getClassLoader()));
      assertEquals(Set.of(), gone);
    }
  }

  private static Set<String> keysOf(ClassLoader loader) throws ReflectiveOperationException {
    Method reference =
        loader.loadClass("dev.saccade.config.SettingsText").getDeclaredMethod("reference");
    reference.setAccessible(true);
    Object page = reference.invoke(null);
    Set<String> keys = new TreeSet<>();
    page.toString()
        .lines()
        .filter(row -> row.startsWith("| `"))
        .forEach(row -> keys.add(row.split("`", -1)[1]));
    return keys;
  }

  private static Set<String> wordsOf(CommandLine command) {
    String name = command.getCommandSpec().qualifiedName();
    Set<String> words = new TreeSet<>(Set.of(name));
    command
        .getCommandSpec()
        .optionsMap()
        .keySet()
        .forEach(option -> words.add(name + " " + option));
    command.getSubcommands().values().forEach(below -> words.addAll(wordsOf(below)));
    return words;
  }

  private static List<String> breaks(List<JApiCmpArchive> older, List<JApiCmpArchive> newer) {
    var options = new JarArchiveComparatorOptions();
    options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
    List<String> breaks = new ArrayList<>();
    for (JApiClass type : new JarArchiveComparator(options).compare(older, newer)) {
      String name = type.getFullyQualifiedName();
      if (wasOpen(type) && !name.contains(".internal.")) {
        addBreaks(name, type, breaks);
        type.getInterfaces()
            .forEach(face -> addBreaks(name + ": " + face.getFullyQualifiedName(), face, breaks));
        addBreaks(name + ": its superclass", type.getSuperclass(), breaks);
        type.getFields().stream()
            .filter(PublicSurfaceTest::wasOpen)
            .forEach(field -> addBreaks(name + ": " + field.getName(), field, breaks));
        Stream.concat(type.getConstructors().stream(), type.getMethods().stream())
            .filter(PublicSurfaceTest::wasOpen)
            .forEach(member -> addBreaks(name + ": " + member.getName(), member, breaks));
      }
    }
    return breaks;
  }

  /** A new member counts too: an abstract one breaks those who implement its type. */
  private static boolean wasOpen(JApiHasAccessModifier part) {
    var access = part.getAccessModifier();
    return access
        .getOldModifier()
        .or(access::getNewModifier)
        .filter(Set.of(AccessModifier.PUBLIC, AccessModifier.PROTECTED)::contains)
        .isPresent();
  }

  private static void addBreaks(String name, JApiCompatibility part, List<String> breaks) {
    part.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .forEach(change -> breaks.add(name + " " + change.getType()));
  }

  private static JApiCmpArchive archiveOf(Path jarOrFolder) throws IOException {
    if (!Files.isDirectory(jarOrFolder)) {
      return new JApiCmpArchive(jarOrFolder.toFile(), "");
    }
    Path jar = Files.createTempFile(folder, "classes", ".jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar));
        Stream<Path> files = Files.walk(jarOrFolder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new JarEntry(jarOrFolder.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
    return new JApiCmpArchive(jar.toFile(), "");
  }
}
