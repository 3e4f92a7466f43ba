package dev.saccade.rig;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;

/** The firmware's process on a target. It is only ever started, signalled, and its log read. */
final class Firmware implements AutoCloseable {
  static final String DEVICE_ID = "hil";
  static final String RECORDING = "recording";
  static final String TRUSTED_KEY = "trusted.pem";

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration STOP_TIME = Duration.ofSeconds(20);
  private static final int MAX_LOG_BYTES = 4 << 20;

  /** The file of the exit status guards against signalling a process id that was given anew. */
  private static final String SIGNAL =
      "signal() { [ -e status ] || [ ! -s pid ] || kill -$1 $(cat pid) 2>/dev/null; true; }";

  private final Target target;
  private final Scenario scenario;
  private final List<Integer> ports;
  private Target.Login login;

  /** Of the rig's {@code ports}, the first leads to the broker and the second to no answer. */
  Firmware(Target target, Scenario scenario, List<Integer> ports)
      throws IOException, InterruptedException {
    this.target = target;
    this.scenario = scenario;
    this.ports = ports;
    this.login = target.login(ports);
  }

  double clockLeadMillis() {
    return login.clockLeadMillis();
  }

  /** A broker's address, as the firmware must write it, at which nothing answers. */
  String deadUrl() {
    return url(1);
  }

  private String url(int which) {
    return "tcp://127.0.0.1:" + login.ports().get(which);
  }

  /** Starts it, {@code late} seconds into the timeline. It dies with the rig's connection. */
  void start(double late) throws IOException, InterruptedException {
    String options = Shell.quote(scenario.javaOptions());
    login
        .shell()
        .run(
            String.join(
                "\n",
                SIGNAL,
                "trap 'signal KILL' EXIT; trap 'exit 1' HUP INT TERM PIPE",
                "printf %s " + Shell.quote(settings(late)) + " >settings.toml; rm -f pid status",
                "(SACCADE_JAVA_OPTS=\"${SACCADE_JAVA_OPTS:-} \""
                    + options
                    + " firmware/bin/saccade run --config settings.toml &",
                "  echo $! >pid; wait $!; echo $? >status) >>firmware.log 2>&1 </dev/null &",
                "until [ -s pid ]; do sleep 0.02; done"));
  }

  private String settings(double late) {
    List<String> faults =
        scenario.faults().stream()
            .filter(fault -> fault.kind().isSensor() && fault.end() > late)
            .map(fault -> '"' + fault.asSetting(late) + '"')
            .toList();
    return scenario.firmwareSettings()
        + """
        device.id = "%s"
        device.state_dir = "state"
        camera.source = "replay:%s"
        camera.loop = %s
        camera.faults = %s
        mqtt.url = "%s"
        ota.trusted_keys = ["%s"]
        """
            .formatted(
                DEVICE_ID, RECORDING, scenario.seconds().isPresent(), faults, url(0), TRUSTED_KEY);
  }

  /** Empty while it runs. */
  OptionalInt exitStatus() throws IOException, InterruptedException {
    String status = login.shell().run("[ ! -s status ] || cat status");
    return status.matches("\\d{1,3}")
        ? OptionalInt.of(Integer.parseInt(status))
        : OptionalInt.empty();
  }

  void kill() throws IOException, InterruptedException {
    end("KILL");
  }

  /** Without a command for the power, the nearest thing is a kill. */
  void cyclePower() throws IOException, InterruptedException {
    if (!target.cyclePower()) {
      kill();
      return;
    }
    login.shell().close();
    login = target.login(ports);
    // The old process id means nothing after a boot.
    login.shell().run(SIGNAL + "; rm -f pid; echo 137 >status");
  }

  /** Asks it to stop; false if it had to be killed. */
  boolean stop() throws IOException, InterruptedException {
    if (end("TERM")) {
      return true;
    }
    kill();
    return false;
  }

  private boolean end(String signal) throws IOException, InterruptedException {
    login.shell().run("signal " + signal);
    long start = System.nanoTime();
    while (exitStatus().isEmpty()) {
      if (System.nanoTime() - start > STOP_TIME.toNanos()) {
        return false;
      }
      Thread.sleep(POLL);
    }
    return true;
  }

  /** What it has printed, over all its starts. */
  String log() throws IOException, InterruptedException {
    return login.shell().run("tail -c " + MAX_LOG_BYTES + " firmware.log");
  }

  @Override
  public void close() {
    login.shell().close();
  }
}
