package dev.saccade.runtime;

import static dev.saccade.encoder.EncodedFrame.Type.IDR;
import static dev.saccade.encoder.EncodedFrame.Type.P;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.link.GyroSample;
import dev.saccade.runtime.supervision.Stage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages, driven step by step on one thread. */
class StepsTest implements VideoLink {
  private static final VideoFormat FORMAT = VideoFormat.of(64, 48, 25);

  private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
  private final List<Long> sent = new ArrayList<>();
  private final List<GyroSample> samples = new ArrayList<>();
  private final List<EncodedFrame.Type> types = new ArrayList<>();
  private boolean congested;
  private final Counters counters = new Counters();
  private final FrameQueue queue = new FrameQueue(counters);
  private final GyroFeed feed = new GyroFeed();
  private final Snapshots snapshots = new Snapshots();
  private Controls controls;
  private Stage camera;
  private Stage gyro;
  private Stage encoder;

  @Override
  public boolean admit() {
    return !congested;
  }

  @Override
  public boolean isClear() {
    return !congested;
  }

  @Override
  public void send(EncodedFrame frame, boolean reordered, List<GyroSample> gyro) {
    stream.write(frame.data(), 0, frame.length());
    sent.add(frame.timestamp());
    types.add(frame.type());
    samples.addAll(gyro);
  }

  @BeforeEach
  void open(@TempDir Path folder) throws Exception {
    Settings settings =
        Settings.of(
            "mqtt.embed_gyro=true",
            "encoder.kernels=scalar",
            "encoder.threads=1",
            "device.state_dir=" + folder);
    Sensors sensors = new Simulator(FORMAT, settings.sim());
    controls = new Controls(settings, System.nanoTime());
    camera = new CameraStage(sensors.openCamera(), queue, feed, counters, new Leftovers(), false);
    gyro = GyroStage.open(sensors, feed, Duration.ofSeconds(1));
    var takers = new VideoStream.Takers(this, snapshots, _ -> {}, new MotionReport(), counters);
    encoder = new EncoderStage(new Hardware(), queue, feed, controls, takers, new Leftovers());
    assertEquals(Stage.Step.IDLE, camera.doWork(), "it waits for the signal to begin");
    assertEquals(Stage.Step.IDLE, encoder.doWork());
    queue.begin();
  }

  @AfterEach
  void close() throws Exception {
    camera.close();
    gyro.close();
    encoder.close();
  }

  private void capture(int frames) throws Exception {
    for (int i = 0; i < frames; i++) {
      assertEquals(Stage.Step.WORKED, camera.doWork());
    }
  }

  private void drain() throws Exception {
    queue.end();
    for (int i = 0; i < FrameQueue.DEPTH; i++) {
      encoder.doWork();
    }
    assertEquals(Stage.Step.ENDED, encoder.doWork());
  }

  @Test
  void theCameraNeverWaitsAndTheEncoderGetsTheNewestFrames() throws Exception {
    capture(50);
    drain();

    assertEquals(48, counters.totals().dropped(Drop.ENCODER));
    assertEquals(List.of(FORMAT.nanosAt(48), FORMAT.nanosAt(49)), sent);
  }

  @Test
  void aSnapshotIsTakenWhileTheLinkHoldsTheVideoBack() throws Exception {
    congested = true;
    snapshots.request();
    capture(1);
    encoder.doWork();

    List<byte[]> jpegs = new ArrayList<>();
    snapshots.doWork(100_000, jpegs::add);
    assertEquals(1, jpegs.size());
    assertEquals(List.of(), sent);
  }

  @Test
  void theVeryNextFrameAnswersARequestForAKeyFrame() throws Exception {
    for (int frame = 0; frame < 4; frame++) {
      capture(1);
      if (frame == 2) {
        controls.requestKeyFrame();
      }
      encoder.doWork();
    }

    assertEquals(List.of(IDR, P, IDR, P), types);
  }

  @Test
  void inAnyOrderOfStepsEachFrameIsSentOrCountedAndNoGyroSampleIsLost() throws Exception {
    Random random = new Random(5);
    for (int round = 0; round < 100; round++) {
      capture(1 + random.nextInt(4));
      congested = random.nextInt(4) == 0;
      encoder.doWork();
    }
    congested = false;
    drain();

    Counters.Totals totals = counters.totals();
    assertTrue(totals.dropped(Drop.LINK) > 0 && totals.dropped(Drop.ENCODER) > 0);
    assertEquals(
        totals.captured(), sent.size() + totals.dropped(Drop.LINK) + totals.dropped(Drop.ENCODER));
    assertEquals(sent.size() * FORMAT.frameBytes(), Ffmpeg.decode(stream.toByteArray()).length);
    long span = samples.getLast().nanos() - samples.getFirst().nanos();
    assertEquals(span / 2_000_000 + 1, samples.size());
  }

  @Test
  void thePoolHoldsNoMoreThanTheQueueAndOneBufferForEachStage() throws Exception {
    Set<FrameQueue.Slot> made = new HashSet<>();
    Random random = new Random(6);
    FrameQueue.Slot coding = null;
    for (int i = 0; i < 1000; i++) {
      FrameQueue.Slot slot = queue.borrow(queue.feed());
      made.add(slot);
      queue.offer(slot);
      if (random.nextInt(3) == 0) {
        if (coding != null) {
          queue.release(coding);
        }
        coding = queue.take(0);
      }
    }
    assertEquals(FrameQueue.DEPTH + 2, made.size());
  }

  @Test
  void samplesThatOverflowTheRingBecomeOneMarkedGap() throws Exception {
    capture(300);
    List<Integer> flags = new ArrayList<>();
    feed.deliver(feed.drain(0), (time, x, y, z, flag) -> flags.add(flag));

    assertEquals(GyroFeed.CAPACITY, flags.size());
    assertEquals(Gyro.GAP_BEFORE, flags.getFirst());
    assertEquals(0, flags.getLast());
  }
}
