package dev.roamcache.protocol.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The quick ways to read and print give what the thorough ones give. */
class ShortcutsTest {
  private final Random random = new Random(1);

  @Test
  void aTimestampReadsBackInItsUsualFormAndInAnother() {
    for (int i = 0; i < 20_000; i++) {
      long micros =
          (random.nextLong() >> 7) / (long) Math.pow(10, i % 7) * (long) Math.pow(10, i % 7);
      String usual = Times.format(Kind.TIMESTAMPTZ, micros);
      assertThat(Times.parse(Kind.TIMESTAMPTZ, usual)).as(usual).isEqualTo(micros);
      assertThat(Times.parse(Kind.TIMESTAMPTZ, usual.replace("+00", "Z")))
          .as(usual)
          .isEqualTo(micros);
    }
  }

  @Test
  void whatOnlyLooksUsualIsRefused() {
    for (String text :
        List.of(
            "2023-02-29",
            "0000-01-01",
            "2024-01-01 10:60:00",
            "2024-01-01 10:00:00.",
            "2024-01-01 1x:00:00",
            "2024-01-01_10:00:00")) {
      assertThatThrownBy(() -> Times.parse(Kind.TIMESTAMP, text))
          .as(text)
          .isInstanceOf(DateTimeException.class);
    }
  }

  @Test
  void aFloatHasTheFewestDigitsThatReadBack() {
    for (int i = 0; i < 20_000; i++) {
      double value =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(-5, 25))
              .doubleValue();
      for (Kind kind : List.of(Kind.REAL, Kind.DOUBLE)) {
        double held = kind == Kind.REAL ? (float) value : value;
        assertThat(new BigDecimal(Numbers.formatFloat(kind, held)))
            .isEqualByComparingTo(fewestDigits(kind, held));
      }
    }
  }

  @Test
  void onlyTheShownFormAvoidsDigitsHalfwayToTheNextFloat() {
    assertThat(Numbers.formatFloat(Kind.DOUBLE, 1e23)).isEqualTo("1e+23");
    assertThat(Numbers.showFloat(Kind.DOUBLE, 1e23)).isEqualTo("9.999999999999999e+22");
  }

  private static BigDecimal fewestDigits(Kind kind, double value) {
    for (int precision = 1; ; precision++) {
      BigDecimal digits = new BigDecimal(value, new MathContext(precision, RoundingMode.HALF_EVEN));
      if (Casts.toDouble(kind, digits.toString()) == value) {
        return digits;
      }
    }
  }
}
