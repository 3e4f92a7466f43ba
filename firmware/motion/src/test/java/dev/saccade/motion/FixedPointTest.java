package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.MethodModel;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class FixedPointTest {
  private static final String PACKAGE = "dev/saccade/motion/";
  private static final String FLOATING_OPCODE =
      "[FD](A?LOAD|A?STORE|CONST|ADD|SUB|MUL|DIV|REM|NEG|CMP|RETURN|2).*|[IL]2[FD]";

  @Test
  void nothingThatTheHintsCanReachUsesFloatingPoint() throws IOException {
    Map<String, ClassModel> classes = new TreeMap<>();
    reach(PACKAGE + "internal/hints/HintField", classes);
    for (String name :
        List.of("gyro/GyroTrack", "hints/Projector", "hints/TravelField", "hints/TrustMeter")) {
      assertTrue(classes.containsKey(PACKAGE + "internal/" + name), name);
    }
    assertEquals(List.of(), floatingPointIn(classes));
  }

  @Test
  void theCheckSeesFloatingPointWhereThereIsSome() throws IOException {
    Map<String, ClassModel> classes = new TreeMap<>();
    reach(PACKAGE + "internal/calibration/RotationModel", classes);
    assertFalse(floatingPointIn(classes).isEmpty());
  }

  private static void reach(String name, Map<String, ClassModel> classes) throws IOException {
    if (name.startsWith(PACKAGE) && !classes.containsKey(name)) {
      try (InputStream file = FixedPointTest.class.getResourceAsStream("/" + name + ".class")) {
        classes.put(name, ClassFile.of().parse(file.readAllBytes()));
      }
      for (PoolEntry entry : classes.get(name).constantPool()) {
        if (entry instanceof ClassEntry used) {
          reach(used.asInternalName(), classes);
        }
      }
    }
  }

  private static List<String> floatingPointIn(Map<String, ClassModel> classes) {
    List<String> found = new ArrayList<>();
    classes.forEach((name, model) -> {
      for (MethodModel method : model.methods()) {
        if (method.code().stream()
            .flatMap(code -> code.elementStream())
            .anyMatch(FixedPointTest::isFloating)) {
          found.add(name + "." + method.methodName());
        }
      }
    });
    return found;
  }

  private static boolean isFloating(CodeElement element) {
    return switch (element) {
      case InvokeInstruction call -> namesFloating(call.type().stringValue());
      case FieldInstruction field -> namesFloating(field.type().stringValue());
      case Instruction other -> other.opcode().name().matches(FLOATING_OPCODE);
      default -> false;
    };
  }

  private static boolean namesFloating(String descriptor) {
    return descriptor.replaceAll("L[^;]*;", "").matches(".*[FD].*");
  }
}
