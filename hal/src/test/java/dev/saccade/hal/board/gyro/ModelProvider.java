package dev.saccade.hal.board.gyro;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBus;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProviderBase;
import java.util.List;
import java.util.function.IntConsumer;

/** Chip models on a bus, behind Pi4J's provider interface. */
final class ModelProvider extends I2CProviderBase {
  /** Told of each transfer's bytes before it, so that a test can let the bus's time pass. */
  IntConsumer beforeTransfer = _ -> {};

  IntConsumer afterRead = _ -> {};
  int writes;

  private final List<ChipModel> chips;

  ModelProvider(ChipModel... chips) {
    super("chip-models", "chip models");
    this.chips = List.of(chips);
  }

  @Override
  public I2C create(I2CConfig config) {
    I2C device = new Device(config);
    context.registry().add(device);
    return device;
  }

  private final class Device extends I2CBase<I2CBus> {
    Device(I2CConfig config) {
      super(ModelProvider.this, config, null);
    }

    @Override
    public int readRegister(int register, byte[] buffer, int offset, int length) {
      beforeTransfer.accept(3);
      chip().read(register, buffer, offset, length);
      afterRead.accept(length);
      return length;
    }

    @Override
    public int writeRegister(int register, byte value) {
      beforeTransfer.accept(3);
      writes++;
      chip().write(register, value & 0xff);
      return 2;
    }

    private ChipModel chip() {
      return chips.stream()
          .filter(chip -> chip.address == config.device())
          .findAny()
          .orElseThrow(() -> new IllegalStateException("Remote I/O error"));
    }

    @Override
    public int read() {
      throw unused();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      throw unused();
    }

    @Override
    public int write(byte value) {
      throw unused();
    }

    @Override
    public int write(byte[] data, int offset, int length) {
      throw unused();
    }

    @Override
    public int readRegister(int register) {
      throw unused();
    }

    @Override
    public int readRegister(byte[] register, byte[] buffer, int offset, int length) {
      throw unused();
    }

    @Override
    public int writeRegister(int register, byte[] data, int offset, int length) {
      throw unused();
    }

    @Override
    public int writeRegister(byte[] register, byte[] data, int offset, int length) {
      throw unused();
    }

    private AssertionError unused() {
      return new AssertionError("the drivers make no such transfer");
    }
  }
}
