package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.MotionHints;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Health;
import dev.saccade.hal.Led;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.Trigger;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.WallClock;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The real simulator and encoder, with switches that make them and the board misbehave. */
final class FaultyHardware extends Hardware {
  volatile boolean unplugged;
  volatile Predicate<VideoFormat> silent = format -> false;
  volatile boolean gyroDead;
  volatile Runnable beforeEncode = () -> {};
  volatile Health.Reading reading = Health.UNKNOWN.read();
  volatile long wallClockStepMillis;

  final AtomicBoolean trigger = new AtomicBoolean();
  final Map<String, String> environment = new HashMap<>();
  final AtomicInteger camerasOpened = new AtomicInteger();
  final AtomicInteger encodersOpened = new AtomicInteger();
  final AtomicInteger collections = new AtomicInteger();
  final List<WeakReference<Object>> opened = new CopyOnWriteArrayList<>();
  final List<String> encoderCalls = new CopyOnWriteArrayList<>();
  final List<Boolean> led = new CopyOnWriteArrayList<>();
  final List<String> log = new CopyOnWriteArrayList<>();

  @Override
  Sensors openSensors(Settings settings) throws IOException {
    Sensors real = super.openSensors(settings);
    return new Sensors() {
      @Override
      public Camera openCamera() throws IOException {
        requirePlugged();
        camerasOpened.incrementAndGet();
        Camera camera = real.openCamera();
        opened.add(new WeakReference<>(camera));
        return new FaultyCamera(camera);
      }

      @Override
      public Optional<Gyro> openGyro() throws IOException {
        requireGyro();
        return real.openGyro().map(FaultyGyro::new);
      }
    };
  }

  private void requirePlugged() throws IOException {
    if (unplugged) {
      throw new IOException("no such device");
    }
  }

  private void requireGyro() throws IOException {
    if (gyroDead) {
      throw new IOException("no answer on the bus at " + System.nanoTime());
    }
  }

  @Override
  Encoder openEncoder(EncoderConfig config, MotionHints hints, Consumer<EncodedFrame> sink) {
    Encoder real = super.openEncoder(config, hints, sink);
    encodersOpened.incrementAndGet();
    opened.add(new WeakReference<>(real));
    return (Encoder)
        Proxy.newProxyInstance(
            Encoder.class.getClassLoader(),
            new Class<?>[] {Encoder.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("encode")) {
                beforeEncode.run();
              } else if (method.getName().startsWith("set")) {
                encoderCalls.add(method.getName() + " " + arguments[0]);
              }
              return method.invoke(real, arguments);
            });
  }

  @Override
  Led openLed(Settings settings) {
    return led::add;
  }

  @Override
  Trigger openTrigger(Settings settings) {
    return () -> trigger.getAndSet(false);
  }

  @Override
  Health health() {
    return () -> reading;
  }

  @Override
  WallClock wallClock() {
    return () -> System.currentTimeMillis() + wallClockStepMillis;
  }

  @Override
  Map<String, String> environment() {
    return environment;
  }

  @Override
  void collectGarbage() {
    collections.incrementAndGet();
    super.collectGarbage();
  }

  @Override
  void warn(String line) {
    log.add(line);
  }

  private final class FaultyCamera implements Camera {
    private final Camera real;
    private final CountDownLatch closed = new CountDownLatch(1);

    FaultyCamera(Camera real) {
      this.real = real;
    }

    @Override
    public VideoFormat format() {
      return real.format();
    }

    @Override
    public boolean read(Frame frame) throws IOException {
      requirePlugged();
      if (!silent.test(format())) {
        return real.read(frame);
      }
      try {
        closed.await();
        return false;
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }

    @Override
    public void close() throws IOException {
      closed.countDown();
      real.close();
    }
  }

  private final class FaultyGyro implements Gyro {
    private final Gyro real;

    FaultyGyro(Gyro real) {
      this.real = real;
    }

    @Override
    public int drain(Sink sink) throws IOException {
      requireGyro();
      return real.drain(sink);
    }

    @Override
    public void close() throws IOException {
      real.close();
    }
  }
}
