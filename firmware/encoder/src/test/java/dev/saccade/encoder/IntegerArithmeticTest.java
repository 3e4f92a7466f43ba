package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.MethodModel;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The encoder's bytecode holds no floating point, so its output is the same on every machine. */
class IntegerArithmeticTest {
  private static final Pattern FLOATING_OPCODE =
      Pattern.compile("[FD](ADD|SUB|MUL|DIV|REM|NEG|CMP|CONST|A?LOAD|A?STORE|RETURN|2).*|.2[FD]");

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
      if (method.code().stream()
          .flatMap(code -> code.elementStream())
          .anyMatch(IntegerArithmeticTest::floats)) {
        names.add(method.methodName().stringValue());
      }
    }
    return names;
  }

  private static boolean floats(CodeElement element) {
    return switch (element) {
      case ConstantInstruction constant ->
          constant.constantValue() instanceof Float || constant.constantValue() instanceof Double;
      case InvokeInstruction call ->
          call.type().stringValue().replaceAll("L[^;]*;", "").matches(".*[FD].*")
              || call.owner().asInternalName().matches(".*(Float|Double).*");
      case Instruction instruction ->
          FLOATING_OPCODE.matcher(instruction.opcode().name()).matches();
      default -> false;
    };
  }
}
