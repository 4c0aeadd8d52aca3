package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.cochain.internal.cli.launch.Hostfile;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostfileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a slots=2\nb-1.x slots=1\n",
        "\uFEFF# two hosts\r\n\r\n a:2 # the larger\r\nb-1.x",
        "a\nb-1.x\na\n",
        "a\tslots = 2 max_slots=8\rb-1.x:1\r"
      })
  void everyFormPlacesTheRanksAlike(String text) {
    Hostfile hosts = Hostfile.read(Fixtures.write(folder, "hosts", text));
    assertThat(hosts.slots()).isEqualTo(3);
    assertThat(hosts.place(4)).containsExactly("a", "a", "b-1.x", "a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a slots=0", "a slots=two", "a b", "-oProxyCommand=x", "a:"})
  void aBadLineIsNamed(String line) {
    Path file = Fixtures.write(folder, "hosts", "good\n" + line + "\n");
    assertThatThrownBy(() -> Hostfile.read(file))
        .hasMessageContaining("hosts, line 2")
        .hasMessageContaining(line);
  }
}
