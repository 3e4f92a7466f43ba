package dev.saccade.picture.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Bytecode;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.MethodModel;
import java.lang.classfile.instruction.InvokeInstruction;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** No step uses floating point on a frame, so each gives the same bytes on every machine. */
class IntegerStepsTest {
  private static final String PACKAGE = "dev/saccade/picture/internal/";
  private static final List<ClassModel> CLASSES = new ArrayList<>();

  @BeforeAll
  static void parseTheModule() throws IOException, URISyntaxException {
    Path folder = Path.of(Step.class.getResource("Step.class").toURI()).getParent();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        CLASSES.add(ClassFile.of().parse(file));
      }
    }
  }

  @Test
  void nothingThatAFrameReachesUsesFloatingPoint() {
    Map<String, MethodModel> reached = reachedFrom("Step", "apply");

    assertTrue(reached.keySet().stream().anyMatch(name -> name.contains("VectorDenoise.blend")));
    assertEquals(List.of(), floatingAmong(reached));
  }

  @Test
  void theCheckSeesFloatingPointInAStepsSetUp() {
    assertFalse(floatingAmong(reachedFrom("mask/Masker", "areaOf")).isEmpty());
  }

  private static List<String> floatingAmong(Map<String, MethodModel> methods) {
    return methods.keySet().stream()
        .filter(name -> Bytecode.usesFloatingPoint(methods.get(name)))
        .toList();
  }

  private static Map<String, MethodModel> reachedFrom(String owner, String name) {
    Map<String, MethodModel> reached = new TreeMap<>();
    follow(PACKAGE + owner, name, reached);
    return reached;
  }

  /** A call on an interface reaches each class of the module that implements it. */
  private static void follow(String owner, String name, Map<String, MethodModel> reached) {
    for (ClassModel type : CLASSES) {
      String own = type.thisClass().asInternalName();
      if (!own.equals(owner)
          && type.interfaces().stream().noneMatch(face -> face.asInternalName().equals(owner))) {
        continue;
      }
      for (MethodModel method : type.methods()) {
        if (method.methodName().equalsString(name)
            && reached.put(own + "." + name + method.methodType(), method) == null) {
          Bytecode.codeOf(method)
              .filter(InvokeInstruction.class::isInstance)
              .map(InvokeInstruction.class::cast)
              .forEach(call ->
                  follow(call.owner().asInternalName(), call.name().stringValue(), reached));
        }
      }
    }
  }
}
