package orrery.rigs.i2c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.I2cAddress;

class I2cRigTest {
  @ParameterizedTest
  @ValueSource(strings = {"1:0x28", "1:40", "1:28h", "1:$28", " /dev/i2c-1 : 0X28 ", "I2C-1:0x28"})
  void readsTheFormsThatPeopleWrite(String text) {
    assertThat(BusAddress.parse(text))
        .isEqualTo(new BusAddress(1, Optional.of(new I2cAddress(0x28))));
  }

  @ParameterizedTest
  @CsvSource({
    "0x28, is not an I²C bus and address",
    "1, lacks a bus or an address",
    "1:2E, Write it like 0x28",
    "1:0, No module answers",
    "1:0x8A, The manuals' 0x8A is 0x45 on Linux",
  })
  void refusesTheRestBeforeOpeningAnything(String text, String cause) {
    assertThatThrownBy(() -> I2cRig.open(text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0x50, The manuals' 0x50 is 0x28 on Linux",
    "0x5C, The manuals' 0x5C is 0x2E on Linux",
    "0x14, 'If you meant Linux''s 0x28, that is 0x50'",
    "0x28, 0x28 (0x50 in the manuals). Check the power",
  })
  void saysWhichAddressWasProbablyMeant(int typed, String advice) {
    assertThat(I2cRig.noAnswer(new I2cAddress(typed))).contains(advice);
  }
}
