package dev.saccade.scenarios.packaging;

import static dev.saccade.scenarios.packaging.Shell.CHECKOUT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import java.io.BufferedReader;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packages that this build made, unpacked outside the checkout. */
@Timeout(300)
@DisabledIfSystemProperty(
    named = "quick",
    matches = ".*",
    disabledReason = "-Dquick makes no packages")
class PackagesTest {
  private static final Path TARGET = CHECKOUT.resolve("firmware/cli/target");

  @TempDir static Path folder;

  @BeforeAll
  static void unpack() throws Exception {
    Shell.output(
        folder,
        """
        set -e
        dpkg-deb -R "$(ls -t "$1"/saccade_*_all.deb | head -1)" deb
        mkdir 'tar ball' && tar xf "$(ls -t "$1"/saccade-*.tar.gz | head -1)" -C 'tar ball' --strip-components=1
        """,
        TARGET);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deb/usr/bin/saccade", "tar ball/bin/saccade"})
  void theDemoServesItsPageAndPublishesVideoThatDecodes(String program) throws Exception {
    Path log = folder.resolve("demo.log");
    Process demo =
        Shell.command(
                folder,
                "exec \"./$1\" demo --port 0 --broker-port 0 --duration 240 --set camera.width=160 --set camera.height=96 --set encoder.keyint=5",
                program)
            .redirectError(log.toFile())
            .start();
    try (BufferedReader out = demo.inputReader()) {
      URI viewer = address(out.readLine(), log);
      URI broker = address(out.readLine(), log);
      try (InputStream page = viewer.toURL().openStream()) {
        assertTrue(new String(page.readAllBytes(), StandardCharsets.UTF_8).contains("<title>"));
      }

      Shell.output(
          folder,
          "mosquitto_sub -i test -h $1 -p $2 -t saccade/+/video -N -C 20 -W 200 > video.264",
          broker.getHost(),
          broker.getPort());
      String stream = Files.readString(folder.resolve("video.264"), StandardCharsets.ISO_8859_1);
      // The subscriber may have joined between key frames, so start at the first SPS.
      byte[] fromKeyFrame =
          stream.substring(stream.indexOf("\0\0\1\147")).getBytes(StandardCharsets.ISO_8859_1);
      assertTrue(Ffmpeg.decode(fromKeyFrame).length >= 15 * 160 * 96 * 3 / 2);

      demo.toHandle().destroy();
      assertEquals(0, demo.waitFor(), Files.readString(log));
    } finally {
      demo.destroyForcibly();
    }
  }

  @Test
  void theClassArchiveIsUsedAndOneThatIsStaleOrCutShortIsPassedOverInSilence() throws Exception {
    Shell.output(
        folder,
        """
        set -e
        test -s deb/usr/share/saccade/classes.list && test -x deb/usr/share/saccade/bin/archive-classes
        test -s 'tar ball/classes.list' && test ! -e 'tar ball/cache'
        cp -a 'tar ball' 'own copy' && 'own copy/bin/archive-classes'
        """);
    String version = "SACCADE_JAVA_OPTS=-Xlog:class+load:file=loaded 'own copy/bin/saccade' -V";
    String shared = "dev.saccade.cli.Main source: shared objects file";
    Shell.Result fresh = Shell.run(folder, version);
    assertEquals(new Shell.Result(0, fresh.out(), ""), fresh);
    assertTrue(Files.readString(folder.resolve("loaded")).contains(shared));

    for (String harm :
        List.of("touch 'own copy'/lib/*", "truncate -s 1M 'own copy/cache/classes.jsa'")) {
      assertEquals(fresh, Shell.run(folder, harm + "; " + version));
      assertFalse(Files.readString(folder.resolve("loaded")).contains(shared));
    }
  }

  @Test
  void thePackagedRigRunsAScenario() throws Exception {
    Files.writeString(
        folder.resolve("short.toml"),
        """
        profile = "pan"
        duration_s = 2
        [settings]
        camera.width = 96
        camera.height = 64
        encoder.kernels = "scalar"
        [limits]
        decode_errors = { max = 0 }
        """);
    Shell.Result result = Shell.run(folder, "deb/usr/bin/saccade hil short.toml --out report");
    assertEquals(0, result.status(), result.err());
    assertTrue(Files.exists(folder.resolve("report/report.json")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"deb/usr/share/saccade", "tar ball"})
  void everyLibraryHasItsNotice(String tree) throws Exception {
    String notices = Files.readString(folder.resolve(tree + "/THIRD-PARTY.md"));
    List<String> named =
        Pattern.compile("`([\\w.-]+)\\*`")
            .matcher(notices)
            .results()
            .map(jars -> jars.group(1))
            .toList();
    try (Stream<Path> files = Files.list(folder.resolve(tree + "/lib"))) {
      List<String> jars =
          files
              .map(file -> file.getFileName().toString())
              .filter(jar -> !jar.startsWith("saccade-"))
              .toList();
      assertFalse(jars.isEmpty());
      assertEquals(
          List.of(),
          jars.stream().filter(jar -> named.stream().noneMatch(jar::startsWith)).toList());
    }
  }

  @Test
  void noTestFixtureIsShipped() throws Exception {
    String jars = Shell.output(folder, "ls deb/usr/share/saccade/lib 'tar ball/lib'");
    assertTrue(jars.contains("saccade-rig") && !jars.contains("fixtures"), jars);
  }

  @Test
  void anErrorIsOneLineWithNothingFromTheJvmBeforeIt() throws Exception {
    Shell.Result result = Shell.run(folder, "deb/usr/bin/saccade config check absent.toml");
    assertEquals(2, result.status());
    assertEquals("", result.out());
    assertTrue(result.err().matches("saccade: [^\n]*absent.toml[^\n]*\n"), result.err());
  }

  @Test
  void theDoctorFindsTheVectorApiAndExitsWithOneOnAFault() throws Exception {
    Shell.Result result =
        Shell.run(
            folder,
            "deb/usr/bin/saccade doctor --set camera.source=v4l2:absent --set gyro.enabled=false --set mqtt.url=ssl://127.0.0.1:1 --set mqtt.ca_file=absent");
    assertEquals(
        new Shell.Result(
            1, result.out(), "saccade: at fault: camera, broker; the report names each fix\n"),
        result);
    assertTrue(result.out().matches("(?s).*kernels +metrics .*"), result.out());
  }

  @Test
  void theSettingsFileIsValidAndAnUpgradeKeepsIt() throws Exception {
    assertEquals(
        List.of("/etc/saccade/saccade.toml", "/etc/saccade/station.toml"),
        Files.readAllLines(folder.resolve("deb/DEBIAN/conffiles")));
    String shown =
        Shell.output(
            folder, "deb/usr/bin/saccade config show --config deb/etc/saccade/saccade.toml");
    assertTrue(
        shown.contains("source = \"rpicam\"") && shown.contains("state_dir = \"/var/lib/saccade\""),
        shown);
  }

  @ParameterizedTest
  @ValueSource(strings = {"saccade.service", "saccade-station.service"})
  void systemdAcceptsTheUnitAndRatesItHardened(String unit) throws Exception {
    Shell.output(
        folder,
        "sed \"s|=/usr/bin/saccade|=$PWD/deb/usr/bin/saccade|\" deb/usr/lib/systemd/system/$1 > $1",
        unit);
    Shell.Result verified = Shell.run(folder, "systemd-analyze verify ./" + unit);
    assertEquals(0, verified.status(), verified.err());
    assertFalse(verified.err().contains(unit), verified.err());
    // Out of 100. A unit with no hardening scores 96.
    Shell.output(folder, "systemd-analyze security --offline=true --threshold=25 ./" + unit);
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    String complete =
        "source deb/usr/share/bash-completion/completions/saccade.bash; COMP_WORDS=(saccade \"$@\"); COMP_CWORD=$#; COMP_LINE=\"saccade $*\"; _complete_saccade; echo ${COMPREPLY[*]}";
    assertEquals("doctor\n", Shell.output(folder, complete, "doc"));
    assertEquals("--preset\n", Shell.output(folder, complete, "encode", "--pres"));
  }

  private static URI address(String line, Path log) throws Exception {
    assertTrue(line != null, Files.readString(log));
    return URI.create(line.substring(line.indexOf(' ') + 1));
  }
}
