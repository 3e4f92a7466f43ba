package dev.saccade.scenarios.packaging;

import static dev.saccade.scenarios.packaging.Shell.CHECKOUT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The real launchers in a small checkout, with stand-ins for Maven and Java that tell what they
 * got.
 */
@Timeout(120)
class LauncherTest {
  private static final String ARCHIVE = "[-XX:SharedArchiveFile=";
  private static final String SET_UP =
      """
      set -e
      mkdir -p tools jdk/bin 'my checkout' && cd 'my checkout'
      mkdir -p firmware/cli/src/main hal/src/{main,test} hil-tests/{network,rig}
      cp -r "$1"/saccade . && cp -r "$1"/firmware/cli/src/main/dist firmware/cli/src/main/
      touch pom.xml {hal,firmware/cli,hil-tests/{network,rig}}/pom.xml hal/src/{main,test}/A.java
      find . -exec touch -d '1 hour ago' {} +
      cd .. && ln -s 'my checkout/saccade' link
      echo 'JAVA_VERSION="25.0.1"' > jdk/release
      cat > jdk/bin/java <<'END'
      #!/bin/bash
      [[ $* == *DumpLoadedClassList* ]] && echo listed >> "${0%/*}/../../lists" && echo A > loaded
      [[ $* == *-Xshare:dump* && ! -e ${0%/*}/../../full ]] && touch classes.jsa
      echo "pid $$ in ${PWD##*/}"; printf '[%s]' "$@"; cat
      END
      cat > tools/mvn <<'END'
      #!/bin/bash
      echo built >> ../builds; echo 'noise from Maven'; cat > /dev/null
      [[ -e ../hold ]] && read -r < ../hold
      [[ -e ../break ]] && exit 1
      [[ -e ../edit ]] && rm ../edit && touch -d '1 hour' hal/src/main/A.java
      rm -rf firmware/cli/target/saccade
      mkdir -p firmware/cli/target/saccade/lib && cp -r firmware/cli/src/main/dist/* firmware/cli/target/saccade
      touch -d '2 hours' firmware/cli/target/saccade/lib/saccade-cli.jar
      END
      cp jdk/bin/java jdk/bin/javac && chmod +x jdk/bin/* tools/*
      """;

  @TempDir Path folder;

  @BeforeEach
  void makeCheckout() throws Exception {
    Shell.output(folder, SET_UP, CHECKOUT);
  }

  @Test
  void aBuildLeavesStandardInputAndOutputToTheCommand() throws Exception {
    Shell.Result result =
        run("echo frames | SACCADE_JAVA_OPTS='-Xmx1g  -Dx=*' ./link encode 'a b' ''");
    assertEquals(0, result.status(), result.err());
    assertTrue(result.out().startsWith("pid "), result.out());
    assertTrue(result.out().contains(" in " + folder.getFileName() + "\n"), result.out());
    assertTrue(result.out().contains("[-Xmx1g][-Dx=*][-Dsaccade.home="), result.out());
    assertTrue(
        result.out().endsWith("[dev.saccade.cli.Main][encode][a b][]frames\n"), result.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "LC_ALL=C", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX", "LANG=xx_XX"})
  void javaSpellsFileNamesInUtf8WhereTheLocaleIsMissing(String locale) throws Exception {
    String realJava = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    run("./link");
    Files.writeString(
        folder.resolve("jdk/bin/java"),
        "#!/bin/bash\nexec '" + realJava + "' -XshowSettings:properties -version");
    String err = run("env -i PATH=\"$PATH\" JAVA_HOME=\"$JAVA_HOME\" " + locale + " ./link").err();

    assertTrue(err.contains("sun.jnu.encoding = UTF-8"), err);
  }

  @Test
  void javaTakesTheLaunchersOwnProcessSoThatSignalsReachIt() throws Exception {
    String out = run("echo $$; exec ./link").out();
    assertTrue(out.matches("(?s)(\\d+)\npid \\1 .*"), out);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "touch hal/src/main/A.java",
        "rm hal/src/main/A.java",
        "touch pom.xml",
        "rm -r firmware/cli/target"
      })
  void onlyAChangeToTheProductCausesABuild(String change) throws Exception {
    run("./link; touch 'my checkout'/{README.md,hal/src/test/A.java}; ./link");
    assertEquals(1, builds());
    run("cd 'my checkout'; " + change + "; ./saccade; ./saccade");
    assertEquals(2, builds());
  }

  @Test
  void eachBuildArchivesTheClassesAndOnlyTheFirstListsThem() throws Exception {
    assertTrue(run("./link").out().contains(ARCHIVE));
    assertTrue(run("touch 'my checkout/pom.xml'; ./link").out().contains(ARCHIVE));
    assertEquals(2, builds());
    assertEquals(1, Files.readAllLines(folder.resolve("lists")).size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo 'JAVA_VERSION=\"25.0.2\"' > jdk/release; ./link",
        "mv 'my checkout' moved; moved/saccade",
        "rm 'my checkout'/firmware/cli/target/saccade/cache/classes.jsa; ./link",
        "SACCADE_JAVA_OPTS=-XX:AOTCache=mine ./link",
        "touch full 'my checkout/pom.xml'; ./link"
      })
  void withNoArchiveThatSuitsTheCommandRunsWithoutOne(String line) throws Exception {
    run("./link");
    Shell.Result result = run(line);
    assertEquals(0, result.status(), result.err());
    assertTrue(result.out().endsWith("[dev.saccade.cli.Main]"), result.out());
    assertFalse(result.out().contains(ARCHIVE), result.out());
  }

  @Test
  void aSourceSavedDuringTheBuildIsBuiltNextTime() throws Exception {
    run("touch edit; ./link; ./link");
    assertEquals(2, builds());
  }

  @Test
  void twoThatStartAtOnceBuildOnceAndBothRun() throws Exception {
    String out = run("mkfifo hold; ./link one & ./link two & echo > hold; rm hold; wait").out();
    assertTrue(out.contains("[one]") && out.contains("[two]"), out);
    assertEquals(1, builds());
  }

  @Test
  void aFailedBuildRunsNothingOldAndIsTriedAgain() throws Exception {
    run("./link");
    Shell.Result failed = run("touch break 'my checkout/pom.xml'; ./link");
    assertEquals(1, failed.status());
    assertEquals("", failed.out());
    assertTrue(failed.err().contains("noise from Maven\nsaccade: the build failed"), failed.err());
    assertEquals(0, run("rm break; ./link").status());
    assertEquals(3, builds());
  }

  @Test
  void anOlderJavaIsPassedOverAndWithNoneTheWayToGetOneIsGiven() throws Exception {
    // No real JDK has a program of this name, so only the stand-in can match.
    String find =
        "cp jdk/bin/java jdk/bin/only; source 'my checkout'/firmware/cli/src/main/dist/find-java.sh; find_java only || how_to_get_java jdk";
    assertEquals("", run(find).out());
    assertTrue(
        run("echo 'JAVA_VERSION=\"17.0.15\"' > jdk/release; " + find)
            .out()
            .contains("apt install openjdk-25-jdk-headless"));
  }

  @Test
  void withNoMavenTheWayToGetItIsGiven() throws Exception {
    Shell.Result result =
        run(
            "rm tools/mvn; cp $(command -v bash readlink find mkdir) tools; PATH=$PWD/tools ./link");
    assertEquals(1, result.status());
    assertTrue(result.err().contains("apt install maven"), result.err());
  }

  @Test
  void theScriptsPassShellcheck() throws Exception {
    Shell.output(
        folder,
        "cd \"$1\"; shellcheck -x saccade hil-tests/{install-packages,{vivid,rabbitmq,benchmarks}/run} firmware/cli/src/main/{dist/{bin/*,*.sh},packaging/{generate,deb/p*}}",
        CHECKOUT);
  }

  private Shell.Result run(String line) throws Exception {
    return Shell.run(folder, "export JAVA_HOME=$PWD/jdk PATH=$PWD/tools:$PATH; " + line);
  }

  private int builds() throws Exception {
    return Files.readAllLines(folder.resolve("builds")).size();
  }
}
