package org.cochain.internal.cli.scale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.TextFile;

/** Writes a batch script for each run of a study, and one that submits those without a result. */
public final class SlurmScripts {
  private SlurmScripts() {}

  /** Returns the path of the script that submits. */
  public static Path write(Study study, StudyFolder files, List<String> directives) {
    SharedFile.createFolder(ThreadEngine.single(), files.runs());
    Set<String> submissions = new LinkedHashSet<>();
    for (Study.Run run : study.runs()) {
      Path script = files.scripts().resolve(run.name() + ".sbatch");
      TextFile.write(script, scriptOf(study, run, files, directives));
      submissions.add(
          "[ -e "
              + quoted(files.result(run))
              + " ] || sbatch --output "
              + quoted(files.log(run))
              + " \"$@\" "
              + quoted(script)
              + "\n");
    }
    Path submit = files.scripts().resolve("submit.sh");
    TextFile.write(
        submit,
        "#!/bin/sh\n"
            + "# Submits the runs that have no result yet. Its arguments go to sbatch.\n"
            + "set -e\n"
            + String.join("", submissions));
    return submit;
  }

  private static String scriptOf(
      Study study, Study.Run run, StudyFolder files, List<String> directives) {
    List<String> lines =
        new ArrayList<>(List.of("#!/bin/sh", "#SBATCH --job-name=cochain-" + run.name()));
    lines.add(
        "#SBATCH "
            + (study.engine().equals("threads") ? "--ntasks=1 --cpus-per-task=" : "--ntasks=")
            + run.ranks());
    directives.forEach(directive -> lines.add("#SBATCH " + directive));
    lines.add("set -e");
    lines.add("cd " + quoted(Path.of(study.directory())));
    List<String> command = study.command(run, files.result(run));
    if (study.engine().equals("mpj")) {
      Path hosts = files.runs().resolve(run.name() + ".hosts").toAbsolutePath();
      lines.add("srun hostname >" + quoted(hosts));
      command.addAll(1, List.of("--hostfile", hosts.toString()));
    }
    lines.add("exec " + Launcher.quoted(command));
    return String.join("\n", lines) + "\n";
  }

  private static String quoted(Path path) {
    return Launcher.quoted(List.of(path.toAbsolutePath().toString()));
  }
}
