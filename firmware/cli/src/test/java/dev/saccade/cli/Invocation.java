package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the command in this process, and what it printed. */
record Invocation(int exit, String out, String err) {
  static Invocation of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Saccade.commandLine()
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Invocation(exit, out.toString(), err.toString());
  }

  /** Asserts exit 2, no data, and one line of error that holds {@code cause}. */
  void assertRefused(String cause) {
    assertEquals(2, exit, err);
    assertEquals("", out);
    assertTrue(err.matches("saccade: \\P{Cntrl}+\n") && err.contains(cause), err);
  }
}
