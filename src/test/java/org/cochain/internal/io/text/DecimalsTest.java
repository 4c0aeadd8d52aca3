package org.cochain.internal.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  @Test
  void agreesWithTheJdkWheneverItAnswers() {
    Random random = new Random(1);
    int undecided = 0;
    for (int trial = 0; trial < 200_000; trial++) {
      long digits = random.nextLong() >>> random.nextInt(64);
      int exponent = trial % 2 == 0 ? random.nextInt(561) - 280 : random.nextInt(41) - 20;
      double fast = Decimals.nearest(digits, exponent);
      if (Double.isNaN(fast)) {
        undecided++;
      } else {
        assertThat(fast)
            .isEqualTo(Double.parseDouble(Long.toUnsignedString(digits) + "e" + exponent));
      }
    }
    assertThat(undecided).isLessThan(1000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9007199254740993",
        "9007199254740995",
        "4503599627370496.5",
        "1.9999999999999999",
        "4.9e-324",
        "1.7976931348623157e308",
        "-0.0",
        "0.000000000000000000000123",
        "123456789012345678901234567890",
        "1e0005"
      })
  void theScannerGetsTiesAndExtremesRight(String text, @TempDir Path folder) {
    try (FileScanner in = new FileScanner(Fixtures.write(folder, "number", text))) {
      assertThat(Double.doubleToLongBits(in.nextDouble("a number")))
          .isEqualTo(Double.doubleToLongBits(Double.parseDouble(text)));
    }
  }

  @Test
  void eightDigitsAtOnceEndAtAnyOtherByte() {
    for (int count = 0; count <= Long.BYTES; count++) {
      for (int stop = 0; stop < 256; stop++) {
        byte[] text = "907185365".getBytes(StandardCharsets.US_ASCII);
        text[count] = stop >= '0' && stop <= '9' ? (byte) ' ' : (byte) stop;
        long word = ByteBuffer.wrap(text).order(ByteOrder.LITTLE_ENDIAN).getLong();
        assertThat(Digits.count(word)).isEqualTo(count);
        if (count > 0) {
          assertThat(Digits.append(42, word, count))
              .isEqualTo(Long.parseLong("4290718536".substring(0, 2 + count)));
        }
      }
    }
  }
}
