package dev.saccade.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the README and the docs point to exists. */
class ManualTest {
  private static final Pattern TEST = Pattern.compile("`(\\w+Test)(?:\\.(\\w+))?`");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

  @Test
  void everyTestThatIsCitedExists() throws IOException {
    List<Path> sources = testSources();
    List<String> missing = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult cited : matches(TEST, page)) {
        String wanted = cited.group(2) == null ? "class " : "void " + cited.group(2) + "(";
        boolean found = false;
        for (Path source : sources) {
          found |=
              source.endsWith(cited.group(1) + ".java")
                  && Files.readString(source).contains(wanted);
        }
        if (!found) {
          missing.add(page.getFileName() + ": " + cited.group());
        }
      }
    }
    assertFalse(matches(TEST, RigRun.CHECKOUT.resolve("docs/field-faults.md")).isEmpty());
    assertEquals(List.of(), missing);
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link : matches(LINK, page)) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertEquals(List.of(), broken);
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip())
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private static List<MatchResult> matches(Pattern pattern, Path page) throws IOException {
    return pattern.matcher(Files.readString(page)).results().toList();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(RigRun.CHECKOUT.resolve("docs"))) {
      return Stream.concat(Stream.of(RigRun.CHECKOUT.resolve("README.md")), docs)
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  /** It keeps out of {@code target} folders, in which other modules' builds may be at work. */
  private static List<Path> testSources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String parent : List.of("", "firmware", "hil-tests")) {
      try (Stream<Path> modules = Files.list(RigRun.CHECKOUT.resolve(parent))) {
        for (Path tests : modules.map(m -> m.resolve("src/test")).filter(Files::exists).toList()) {
          try (Stream<Path> files = Files.walk(tests)) {
            files.forEach(sources::add);
          }
        }
      }
    }
    return sources;
  }
}
