package dev.saccade.hal.board.pi4j;

import com.pi4j.context.Context;
import com.pi4j.io.IO;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import dev.saccade.hal.Led;
import dev.saccade.hal.Trigger;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * The header's pins, by BCM number. Pi4J holds the GPIO chip once for the process, and shutting a
 * context down releases every line; so all pins share one context, which the last to close ends.
 */
public final class Pi4jPins {
  /** The pins of this board. Pi4J starts only when one is opened. */
  public static final Pi4jPins HEADER =
      new Pi4jPins(GpioDDigitalOutputProvider::newInstance, GpioDDigitalInputProvider::newInstance);

  private static final long DEBOUNCE_MICROS = 5_000;

  private final Supplier<DigitalOutputProvider> outputs;
  private final Supplier<DigitalInputProvider> inputs;
  private @Nullable Context context;
  private int openPins;

  Pi4jPins(Supplier<DigitalOutputProvider> outputs, Supplier<DigitalInputProvider> inputs) {
    this.outputs = outputs;
    this.inputs = inputs;
  }

  /** A LED that is lit while the pin is high. It is dark at first and once closed. */
  public Led openLed(int pin) throws IOException {
    DigitalOutput output =
        claim(pi4j ->
            pi4j.create(
                DigitalOutput.newConfigBuilder(pi4j)
                    .id("saccade-led-" + pin)
                    .address(pin)
                    .initial(DigitalState.LOW)
                    .shutdown(DigitalState.LOW)
                    .build()));
    return new Led() {
      private boolean usable = true;

      @Override
      public synchronized void set(boolean on) {
        try {
          if (usable) {
            output.setState(on);
          }
        } catch (RuntimeException e) {
          usable = false;
          Logger.warn("The LED on pin {} failed, and is left alone: {}", pin, e.getMessage());
        }
      }

      @Override
      public synchronized void close() {
        usable = false;
        release(output);
      }
    };
  }

  /** An input that fires on going to its active level, and is pulled to the other. */
  public Trigger openTrigger(int pin, boolean activeHigh) throws IOException {
    DigitalInput input =
        claim(pi4j ->
            pi4j.create(
                DigitalInput.newConfigBuilder(pi4j)
                    .id("saccade-trigger-" + pin)
                    .address(pin)
                    .pull(activeHigh ? PullResistance.PULL_DOWN : PullResistance.PULL_UP)
                    .debounce(DEBOUNCE_MICROS)
                    .build()));
    AtomicBoolean fired = new AtomicBoolean();
    input.addListener(change -> {
      if (change.state().isHigh() == activeHigh) {
        fired.set(true);
      }
    });
    return new Trigger() {
      @Override
      public boolean fired() {
        return fired.getAndSet(false);
      }

      @Override
      public void close() {
        release(input);
      }
    };
  }

  private synchronized <T> T claim(Function<Context, T> create) throws IOException {
    try {
      if (context == null) {
        context = Pi4jContexts.start(outputs.get(), inputs.get());
      }
      T pin = create.apply(context);
      openPins++;
      return pin;
    } catch (RuntimeException | LinkageError e) {
      endIfIdle();
      throw Pi4jContexts.failure(e);
    }
  }

  private synchronized void release(IO<?, ?, ?> pin) {
    if (context == null || !context.registry().exists(pin.id())) {
      return;
    }
    openPins--;
    try {
      context.shutdown(pin);
    } catch (RuntimeException e) {
      Logger.warn("The pin {} could not be released: {}", pin.id(), e.getMessage());
    }
    endIfIdle();
  }

  private void endIfIdle() {
    if (context != null && openPins == 0) {
      context.shutdown();
      context = null;
    }
  }
}
