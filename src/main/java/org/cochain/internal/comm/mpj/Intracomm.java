package org.cochain.internal.comm.mpj;

import java.lang.reflect.Method;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.jspecify.annotations.Nullable;

/** An {@code mpi.Intracomm}, bound at run time since MPJ Express is not on Maven Central. */
final class Intracomm {
  static final int ANY_SOURCE = -2;

  final Object comm;
  private final Class<?> mpi;
  private final Object longs;
  private final Object doubles;
  private final Map<Reduction, Object> operations = new EnumMap<>(Reduction.class);
  private final Map<String, Method> methods = new HashMap<>();
  private final Method await;

  Intracomm(Object comm) {
    this.comm = comm;
    ClassLoader loader = comm.getClass().getClassLoader();
    try {
      mpi = Class.forName("mpi.MPI", false, loader);
      // The Java bindings of Open MPI have classes of the same names, but not these methods.
      await = Class.forName("mpi.Request", false, loader).getMethod("Wait");
      Class<?> type = Class.forName("mpi.Intracomm", false, loader);
      if (!type.isInstance(comm)) {
        throw new ClassNotFoundException();
      }
      Stream.of(type.getMethods()).forEach(method -> methods.put(method.getName(), method));
      longs = mpi.getField("LONG").get(null);
      doubles = mpi.getField("DOUBLE").get(null);
      for (Reduction reduction : Reduction.values()) {
        operations.put(reduction, mpi.getField(reduction.name()).get(null));
      }
    } catch (ReflectiveOperationException e) {
      throw new BadInputException(
          "a %s is not an mpi.Intracomm of MPJ Express", comm.getClass().getName());
    }
  }

  /** Calls {@code MPI.Init} among a loader's classes, and returns {@code COMM_WORLD}. */
  static Intracomm initialise(ClassLoader loader, int rank, String settings, String device) {
    try {
      Class<?> mpi = Class.forName("mpi.MPI", true, loader);
      Object arguments = new String[] {Integer.toString(rank), settings, device};
      invoke(mpi.getMethod("Init", String[].class), null, arguments);
      return new Intracomm(mpi.getField("COMM_WORLD").get(null));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this MPJ Express is not of version 0.44", e);
    }
  }

  /** A thread of the multicore device must be in a group of this kind, which holds its rank. */
  static ThreadGroup threadGroup(ClassLoader loader, int rank) {
    try {
      return Class.forName("xdev.smpdev.SMPDevProcess", true, loader)
          .asSubclass(ThreadGroup.class)
          .getConstructor(String.class)
          .newInstance("MPI" + rank);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this MPJ Express has no multicore device", e);
    }
  }

  /** Waits for all ranks of the job. */
  void finalise() {
    try {
      invoke(mpi.getMethod("Finalize"), null);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  int rank() {
    return (Integer) call("Rank");
  }

  int size() {
    return (Integer) call("Size");
  }

  Intracomm split(int colour) {
    return new Intracomm(call("Split", colour, rank()));
  }

  /** Here and below, an array holds longs or doubles. */
  void allReduce(Object in, Object out, int count, Reduction reduction) {
    call("Allreduce", in, 0, out, 0, count, typeOf(in), operations.get(reduction));
  }

  void broadcast(long[] words, int root) {
    call("Bcast", words, 0, words.length, longs, root);
  }

  /** Copies the values at once, and returns a request. */
  Object startSend(Object array, int from, int count, int rank, int tag) {
    return call("Isend", array, from, count, typeOf(array), rank, tag);
  }

  Object startReceive(Object array, int from, int count, int rank, int tag) {
    return call("Irecv", array, from, count, typeOf(array), rank, tag);
  }

  void receive(long[] words, int from, int count, int rank, int tag) {
    call("Recv", words, from, count, longs, rank, tag);
  }

  void await(Object request) {
    invoke(await, request);
  }

  private Object typeOf(Object array) {
    return array instanceof long[] ? longs : doubles;
  }

  private Object call(String name, @Nullable Object... arguments) {
    return invoke(Objects.requireNonNull(methods.get(name), name), comm, arguments);
  }

  private static Object invoke(
      Method method, @Nullable Object target, @Nullable Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException("MPJ Express failed in " + method.getName(), e.getCause());
    }
  }
}
