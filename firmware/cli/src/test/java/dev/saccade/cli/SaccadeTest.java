package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.EncoderSettings;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SaccadeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ota                                 | name a command: keygen, sign, push, status
          confg                               | the nearest is config
          config show --nope                  | see saccade config show --help
          config check                        | FILE
          config check missing.toml           | cannot read missing.toml: no such file
          config show --set encoder.qp        | --set takes KEY=VALUE
          config show --set encoder.qp=high   | encoder.qp must be a whole number
          ota status --broker localhost       | --broker: mqtt.url must be
          """)
  void badUsageIsOneLineAndExitTwo(String arguments, String cause) {
    Invocation.of((Object[]) arguments.split(" ")).assertRefused(cause);
  }

  @Test
  void outputThatCannotBeWrittenIsAFailure() {
    PrintWriter closed = new PrintWriter(new StringWriter());
    closed.close();
    StringWriter err = new StringWriter();
    assertEquals(
        1,
        Saccade.commandLine()
            .setOut(closed)
            .setErr(new PrintWriter(err))
            .execute("config", "defaults"));
    assertTrue(err.toString().contains("cannot write to standard output"), err.toString());
  }

  @Test
  void aFileNameCannotBreakTheLine() {
    Invocation.of("config", "check", "a\n\033[2Jb").assertRefused("a\\n");
  }

  @Test
  void everyCommandHasHelpAndIsInTheReference() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("saccade.checkout"), "docs", "commands.md"));
    for (String name : Saccade.commandLine().getSubcommands().keySet()) {
      Invocation help = Invocation.of(name, "--help");
      assertEquals(0, help.exit(), help.err());
      assertTrue(help.out().startsWith("Usage: saccade " + name), help.out());
      assertTrue(page.contains("| `" + name), name);
    }
  }

  @Test
  void theDefaultFilePassesTheCheckAndShowsWhatWasSet() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.toml"),
            Invocation.of("config", "defaults", "--set", "encoder.keyint=9").out());
    assertEquals(new Invocation(0, file + ": ok\n", ""), Invocation.of("config", "check", file));
    String shown =
        Invocation.of("config", "show", "--config", file, "--set", "device.state_dir=" + folder)
            .out();
    assertTrue(shown.contains("\nkeyint = 9  # " + file + " line "), shown);
  }

  @Test
  void theEncodersSettingsMirrorItsEnums() {
    assertEquals(names(Tool.values()), names(EncoderSettings.Tool.values()));
    assertEquals(names(Preset.values()), names(EncoderSettings.Preset.values()));
    assertEquals(
        names(dev.saccade.encoder.Profile.values()), names(EncoderSettings.Profile.values()));
    assertEquals(names(SearchMethod.values()), names(EncoderSettings.Search.values()));
    assertEquals(names(KernelChoice.values()), names(EncoderSettings.Kernels.values()));
  }

  private static List<String> names(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Enum::name).sorted().toList();
  }

  @Test
  void checksAStationsFileToo(@TempDir Path here) throws IOException {
    Path file = Files.writeString(here.resolve("station.toml"), "[station]\ndir = 'video'\n");
    assertEquals(new Invocation(0, file + ": ok\n", ""), Invocation.of("config", "check", file));
    Files.writeString(file, "[station]\ndir = 'video'\nkeep_mb = 0\n");
    Invocation.of("config", "check", file).assertRefused("line 3: station.keep_mb must be");
  }
}
