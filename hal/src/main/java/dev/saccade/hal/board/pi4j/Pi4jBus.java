package dev.saccade.hal.board.pi4j;

import com.pi4j.context.Context;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import dev.saccade.hal.board.gyro.I2cBus;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An I2C bus through Pi4J. */
public final class Pi4jBus implements I2cBus {
  private static final int ADDRESSES = 128;

  private final Context context;
  private final I2CProvider provider;
  private final int number;
  private final @Nullable I2C[] chips = new I2C[ADDRESSES];

  private Pi4jBus(Context context, I2CProvider provider, int number) {
    this.context = context;
    this.provider = provider;
    this.number = number;
  }

  /** Opens {@code /dev/i2c-NUMBER}. */
  public static I2cBus open(int number) throws IOException {
    return open(number, LinuxFsI2CProvider.newInstance());
  }

  /** Opens a bus of any provider. */
  public static I2cBus open(int number, I2CProvider provider) throws IOException {
    Pi4jBus bus = new Pi4jBus(Pi4jContexts.start(provider), provider, number);
    try {
      // Pi4J opens the bus with its first chip. Doing that now tells a bus that cannot be used
      // from a chip that is not there. No transfer is made.
      bus.chip(0x68);
      return bus;
    } catch (RuntimeException | LinkageError e) {
      bus.close();
      throw Pi4jContexts.failure(e);
    }
  }

  @Override
  public void read(int address, int register, byte[] into, int length) throws IOException {
    try {
      if (chip(address).readRegister(register, into, 0, length) != length) {
        throw new IOException("a read was cut short");
      }
    } catch (RuntimeException e) {
      throw Pi4jContexts.failure(e);
    }
  }

  @Override
  public void write(int address, int register, int value) throws IOException {
    try {
      if (chip(address).writeRegister(register, (byte) value) < 0) {
        throw new IOException("a write was refused");
      }
    } catch (RuntimeException e) {
      throw Pi4jContexts.failure(e);
    }
  }

  @Override
  public void close() {
    context.shutdown();
  }

  private I2C chip(int address) {
    I2C chip = chips[address];
    if (chip == null) {
      chip =
          provider.create(
              I2C.newConfigBuilder(context)
                  .id("i2c-" + address)
                  .bus(number)
                  .device(address)
                  .build());
      chips[address] = chip;
    }
    return chip;
  }
}
