package dev.saccade.cli;

import org.tinylog.Logger;

/** The entry point of the launchers: makes the Vector API available, then runs {@link Saccade}. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    loadVectorModule();
    Saccade.main(args);
  }

  // --add-modules makes the JVM print a warning about incubator modules, which no flag turns off,
  // before every command. This is how the JDK itself loads a module late, for agents. The classes
  // still belong to the boot loader, so C2 compiles them just the same.
  static void loadVectorModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException e) {
      Logger.warn(
          "This Java gave no Vector API ({}), so encoding will be slower: use a full Java 25",
          e.getCause() == null ? e : e.getCause());
    }
  }
}
