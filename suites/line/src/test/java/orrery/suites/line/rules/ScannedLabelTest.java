package orrery.suites.line.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;

class ScannedLabelTest {
  /** In these tables ^ stands for the GS1 separator. */
  private static ScannedLabel read(String text) {
    return ScannedLabel.read(text.replace('^', '\u001d'));
  }

  @ParameterizedTest
  @CsvSource({
    "010950600013435210L7^21SN-9, SN-9, L7",
    "^010950600013435221SN-9^10L7^, SN-9, L7",
    "]d201095060001343521126030110L21^21000123, 000123, L21",
    "]C1^21SN-9, SN-9, ''",
    "010950600013435221SN-9, SN-9, ''",
    "0109506000134352240PART21^172603013103000150^21X, X, ''",
    "(01)09506000134352(10)L7(21)SN(a)9, SN(a)9, L7",
    "https://id.example/01/09506000134352/10/L+7/21/SN%2F9?17=260301, SN/9, L+7",
    "^SN-9^, SN-9, ''",
    "]C0SN-2, SN-2, ''",
    "]A0 SN-2, SN-2, ''",
    "]Q1https://id.example/01/09506000134352/21/SN-7, SN-7, ''",
    "]d1(21)SN-7(10)L7, SN-7, L7",
    "]z1010950600013435210L7^21SN-9, SN-9, L7",
    "]-1, ]-1, ''",
    "0109506000134353219, 0109506000134353219, ''",
    "0109506000134352, 0109506000134352, ''",
    "2110, 2110, ''"
  })
  void aGs1LabelGivesItsSerialAndLotAndAnyOtherIsTheId(String text, String unit, String lot) {
    assertThat(read(text)).isEqualTo(new ScannedLabel(unit, lot));
  }

  @ParameterizedTest
  @CsvSource({
    "010950600013435210L721SN-9, no serial number",
    "(01)09506000134352(10)L7, no serial number",
    "]d20109506000134352, no serial number",
    "010950600013435210L42, no serial number",
    "]C001095060001343521726030110L42, no serial number",
    "]C0, is empty",
    "SN^9, control character",
    "^, is empty"
  })
  void aLabelThatNamesNoOneUnitIsRefused(String text, String why) {
    assertThatThrownBy(() -> read(text)).isInstanceOf(BadInput.class).hasMessageContaining(why);
  }

  @ParameterizedTest
  @CsvSource({"'', SN-2", "SN-2, SN-2", "]C0SN-2, ]C0SN-2", "]C0SN-2 SN-2, SN-2"})
  void aLabelThatWasOnceStoredWholeIsFoundUntilItsIdIsStored(String stored, String found) {
    assertThat(ScannedLabel.idToLookUp("]C0SN-2", List.of(stored.split(" "))::contains))
        .isEqualTo(found);
  }
}
