package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Jobs over several hosts, which are network namespaces that each test makes. */
@Tag("slow")
class ClusterIT {
  private static final List<String> PRIVATE =
      List.of("unshare", "--map-root-user", "--net", "--mount", "--uts");

  @TempDir Path folder;

  private Programs.Result onHosts(Way way, String hosts, Object... command) {
    way.require();
    Prerequisites.program("unshare", "util-linux");
    List<Object> network = new ArrayList<>(PRIVATE);
    if (System.getProperty("user.name").equals("root")) {
      network.remove("--map-root-user");
    }
    network.add(Programs.ROOT.resolve("test-suite/shell/on_three_hosts.sh"));
    Programs.Result probe = Programs.run(folder, network, "true");
    Prerequisites.require(
        probe.status() == 0, "network namespaces (Debian: iproute2): " + probe.err());
    return Programs.run(
        folder,
        network,
        "env",
        "COCHAIN_MPIRUN=" + way.mpirun(),
        "COCHAIN_JAVA_OPTIONS=-XX:MaxRAM=4g -Xlog:gc+init:heap-%p.log",
        Programs.LAUNCHER,
        "--engine",
        way.engine,
        "--hostfile",
        Fixtures.write(folder, "hosts", hosts),
        List.of(command));
  }

  @ParameterizedTest
  @EnumSource(names = {"OPEN_MPI", "MPICH", "MPJ_CLUSTER"})
  void ranksOnTwoHostsSolveAsThreadsDo(Way way) {
    List<Object> problem =
        List.of("--mesh", Programs.ROOT.resolve(Fixtures.COIL), "--alpha", "core=1e-3,*=1");
    String out =
        onHosts(
                way,
                "10.77.0.2 slots=2\n10.77.0.3\n",
                "solve",
                problem,
                "--json",
                "the hosts' report.json")
            .succeeded()
            .out();
    JsonObject report = Programs.json(folder.resolve("the hosts' report.json"));
    assertThat(report.get("ranks").getAsInt()).isEqualTo(3);
    assertThat(report.get("iterations"))
        .isEqualTo(Programs.solve(folder, "threads", 3, problem.toArray()).get("iterations"));
    assertThat(folder.toFile().listFiles((parent, name) -> name.startsWith("heap-")))
        .as("two ranks share the first host's memory")
        .filteredOn(log -> Programs.read(log.toPath()).contains("Heap Max Capacity: 1536M"))
        .hasSize(2);
    assertThat(
            out.lines()
                .filter(line -> line.startsWith("sent "))
                .map(line -> Long.parseLong(line.substring(5))))
        .hasSize(2)
        .allMatch(bytes -> bytes > (way == Way.MPICH ? 1000 : 200_000));
  }

  @Test
  void aHostThatCannotBeEnteredIsNamed() {
    Programs.Result result =
        onHosts(Way.MPJ_CLUSTER, "10.77.0.1\n10.77.0.9\n", "solve", "--mesh", "cube:2");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("rank 1 on 10.77.0.9 did not start");
  }
}
