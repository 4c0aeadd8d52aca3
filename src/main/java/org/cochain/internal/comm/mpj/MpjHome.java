package org.cochain.internal.comm.mpj;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;

/** An installation of MPJ Express. It reads its own settings from {@code MPJ_HOME}. */
public record MpjHome(Path lib) {
  /** Debian's jars look for it beside themselves, where it is not. */
  private static final Path SYSTEM_LOG4J = Path.of("/usr/share/java/log4j-1.2.jar");

  public static MpjHome find() {
    String home = System.getenv().getOrDefault("MPJ_HOME", "");
    if (home.isEmpty()
        || !Files.isRegularFile(Path.of(home, "lib", "mpj.jar"))
        || !Files.isRegularFile(Path.of(home, "conf", "mpjexpress.conf"))) {
      throw new BadInputException(
          "--engine mpj needs MPJ Express 0.44%s: install it (Debian: libmpj-java), or set"
              + " MPJ_HOME to its folder",
          home.isEmpty() ? "" : ", which is not in " + home);
    }
    return new MpjHome(Path.of(home, "lib"));
  }

  /** All of MPJ, for a process that is one rank. */
  ClassLoader forProcess() {
    return loader(ClassLoader.getPlatformClassLoader(), "mpj");
  }

  /** The multicore device, through which the ranks of one process meet. */
  ClassLoader forAllThreads() {
    return loader(ClassLoader.getPlatformClassLoader(), "smpdev", "xdev", "mpjbuf", "mpiExp");
  }

  /** MPJ keeps a rank's state in static fields, so each thread needs these classes anew. */
  ClassLoader forOneThread(ClassLoader shared) {
    return loader(shared, "mpi", "mpjdev");
  }

  private ClassLoader loader(ClassLoader parent, String... jars) {
    Stream<Path> own = Stream.of(jars).map(name -> lib.resolve(name + ".jar"));
    Stream<URL> all = Stream.concat(own, Stream.of(SYSTEM_LOG4J)).map(MpjHome::urlOf);
    return new URLClassLoader(all.toArray(URL[]::new), parent);
  }

  private static URL urlOf(Path jar) {
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
