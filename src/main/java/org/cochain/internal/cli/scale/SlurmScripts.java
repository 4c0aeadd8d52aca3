package org.cochain.internal.cli.scale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.cli.report.Text;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.text.TextFile;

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
          Text.format(
              "[ -e %s ] || sbatch --output %s \"$@\" %s\n",
              quoted(files.result(run)), quoted(files.log(run)), quoted(script)));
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
    String tasks = study.engine().equals("threads") ? "--ntasks=1 --cpus-per-task=" : "--ntasks=";
    lines.add("#SBATCH " + tasks + run.ranks());
    directives.forEach(directive -> lines.add("#SBATCH " + directive));
    lines.add("set -e");
    lines.add("cd " + quoted(Path.of(study.directory())));
    String hosts = "";
    if (study.engine().equals("mpj")) {
      hosts = files.runs().resolve(run.name() + ".hosts").toAbsolutePath().toString();
      lines.add("srun hostname >" + Text.quoted(hosts));
    }
    lines.add("exec " + Text.quoted(study.command(run, hosts, files.result(run))));
    return String.join("\n", lines) + "\n";
  }

  private static String quoted(Path path) {
    return Text.quoted(path.toAbsolutePath().toString());
  }
}
