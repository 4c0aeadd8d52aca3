package org.cochain.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.system.DeRhamSystem;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** An H(curl) system on one rank. Each of JMH's threads has its own. */
@State(Scope.Thread)
public class EdgeSystem {
  /** A built-in mesh or a mesh file. */
  @Param("cube:40")
  public String mesh;

  DistributedMesh cells;
  WeakForm form;
  DeRhamSystem system;
  StoredMatrix a;
  Vector b;
  Vector x;
  Vector r;

  @Setup
  public void assemble() {
    Communicator world = ThreadEngine.single();
    MeshSource source =
        BoxMesh.isName(mesh) ? BoxMesh.generate(world, mesh) : MeshFile.read(world, Path.of(mesh));
    cells = Partitioner.GEOMETRIC.distribute(source.piece());
    form = WeakForm.of(Space.CURL).withEssential(List.of());
    system = DeRhamSystem.assemble(cells, form);
    a = StoredMatrix.assembled(system.matrix());
    b = Vector.random(a.range(), 1);
    x = Vector.zeros(a.range());
    r = Vector.zeros(a.range());
  }
}
