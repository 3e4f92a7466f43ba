package dev.saccade.hal.board.v4l2;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Has gcc hold every constant, request and struct member against the system's headers. */
class KernelHeadersTest {
  /** Set it to {@code aarch64-linux-gnu-gcc} to check the Pi's layouts from a PC. */
  private static final String COMPILER = System.getProperty("saccade.cc", "gcc");

  @Test
  void constantsAndLayoutsEqualTheHeaders() throws Exception {
    List<String> claims = new ArrayList<>();
    addConstants(Videodev.class, "V4L2_", claims);
    addConstants(Libc.class, "", claims);
    for (Videodev.Request request : Videodev.Request.values()) {
      claims.add("VIDIOC_%s == %dUL".formatted(request, request.code));
    }
    for (Videodev.Field field : Videodev.Field.values()) {
      claims.add(
          "offsetof(struct v4l2_%s, %s) == %d".formatted(field.struct, field.member, field.offset));
      claims.add(
          "sizeof(((struct v4l2_%s *) 0)->%s) == %d"
              .formatted(field.struct, field.member, field.size));
    }
    claims.add("sizeof(struct pollfd) == 8 && offsetof(struct pollfd, events) == 4");
    assertTrue(claims.size() > 90);
    assertEquals("", compile(claims));
  }

  @Test
  void aWrongOffsetWouldBeCaught() throws Exception {
    assertNotEquals("", compile(List.of("offsetof(struct v4l2_buffer, sequence) == 52")));
  }

  private static void addConstants(Class<?> owner, String prefix, List<String> claims)
      throws Exception {
    for (Field field : owner.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers()) && field.getType() == int.class) {
        claims.add(prefix + field.getName() + " == " + field.getInt(null));
      }
    }
  }

  private static String compile(List<String> claims) throws Exception {
    StringBuilder source = new StringBuilder();
    for (String header :
        List.of("errno", "fcntl", "poll", "stddef", "sys/mman", "linux/videodev2")) {
      source.append("#include <").append(header).append(".h>\n");
    }
    claims.forEach(claim -> source.append("_Static_assert(%s, \"%<s\");\n".formatted(claim)));
    Process gcc =
        new ProcessBuilder(COMPILER, "-fsyntax-only", "-xc", "-").redirectErrorStream(true).start();
    try (OutputStream in = gcc.getOutputStream()) {
      in.write(source.toString().getBytes(StandardCharsets.UTF_8));
    }
    String errors = new String(gcc.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return gcc.waitFor() == 0 ? "" : "failed: " + errors;
  }
}
