package dev.saccade.hal.board.pi4j;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.DigitalStateChangeEvent;
import com.pi4j.io.gpio.digital.PullResistance;
import dev.saccade.hal.Led;
import dev.saccade.hal.Trigger;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Pi4jPinsTest {
  private static final int TAKEN_PIN = 2;

  private final Pi4jPins pins = new Pi4jPins(Outputs::new, Inputs::new);
  private DigitalOutput output;
  private Input input;

  @Test
  void theLedDrivesItsPinAndGoesDarkWhenClosed() throws IOException {
    try (Led led = pins.openLed(17)) {
      assertEquals(17, output.address());
      assertTrue(output.isLow());
      led.set(true);
      assertTrue(output.isHigh());
    }
    assertTrue(output.isLow());
  }

  @ParameterizedTest
  @CsvSource({"false,PULL_UP", "true,PULL_DOWN"})
  void aBriefPulseFiresTheTriggerOnce(boolean activeHigh, PullResistance pull) throws IOException {
    try (Trigger trigger = pins.openTrigger(27, activeHigh)) {
      assertEquals(pull, input.pull());
      input.change(!activeHigh);
      assertFalse(trigger.fired());
      input.change(activeHigh);
      input.change(!activeHigh);
      assertTrue(trigger.fired());
      assertFalse(trigger.fired());
    }
  }

  @Test
  void onePinCanBeClosedAndOpenedAgainWhileTheOtherGoesOn() throws IOException {
    try (Trigger trigger = pins.openTrigger(27, true)) {
      Led led = pins.openLed(17);
      led.close();
      led.close();
      pins.openLed(17).close();
      input.change(true);
      assertTrue(trigger.fired());
    }
  }

  @Test
  void aPinThatIsTakenFailsWithTheKernelsWords() {
    assertEquals(
        "Device or resource busy",
        assertThrows(IOException.class, () -> pins.openLed(TAKEN_PIN)).getMessage());
  }

  private final class Outputs extends DigitalOutputProviderBase {
    Outputs() {
      super("outputs", "outputs");
    }

    @Override
    public DigitalOutput create(DigitalOutputConfig config) {
      if (config.address() == TAKEN_PIN) {
        throw new Pi4JException("Failed to initialize", new IOException("Device or resource busy"));
      }
      output = new DigitalOutputBase(this, config) {};
      context.registry().add(output);
      return output;
    }
  }

  private final class Inputs extends DigitalInputProviderBase {
    Inputs() {
      super("inputs", "inputs");
    }

    @Override
    public DigitalInput create(DigitalInputConfig config) {
      input = new Input(this, config);
      context.registry().add(input);
      return input;
    }
  }

  private static final class Input extends DigitalInputBase {
    private DigitalState level = DigitalState.UNKNOWN;

    Input(DigitalInputProvider provider, DigitalInputConfig config) {
      super(provider, config);
    }

    void change(boolean high) {
      level = DigitalState.getState(high);
      dispatch(new DigitalStateChangeEvent<>(this, level));
    }

    @Override
    public DigitalState state() {
      return level;
    }
  }
}
