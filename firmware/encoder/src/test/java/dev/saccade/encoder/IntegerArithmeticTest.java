package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Bytecode;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.MethodModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The encoder's bytecode holds no floating point, so its output is the same on every machine. */
class IntegerArithmeticTest {

  @Test
  void noClassOfTheEncoderUsesFloatingPoint() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("target/classes"))) {
      List<Path> classes = files.filter(file -> file.toString().endsWith(".class")).toList();
      assertTrue(classes.size() > 50, "found " + classes.size() + " classes");
      for (Path file : classes) {
        assertEquals(List.of(), floatingMethods(file), file.toString());
      }
    }
  }

  @Test
  void theCheckSeesFloatingPointWhereThereIsSome() throws IOException {
    assertFalse(
        floatingMethods(Path.of("target/test-classes/dev/saccade/encoder/Clip.class")).isEmpty());
  }

  private static List<String> floatingMethods(Path file) throws IOException {
    List<String> names = new ArrayList<>();
    for (MethodModel method : ClassFile.of().parse(file).methods()) {
      if (Bytecode.usesFloatingPoint(method)) {
        names.add(method.methodName().stringValue());
      }
    }
    return names;
  }
}
