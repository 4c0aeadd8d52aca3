package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;

/** The cells of a {@link Lineage}, without the fine mesh's topology. All is collective. */
record Descendants(MeshPiece piece, long[] parents, Embedding[] embeddings) {
  Lineage link(DistributedMesh coarse) {
    return new Lineage(coarse, new DistributedMesh(piece), parents, embeddings);
  }

  /** The same cells where a move has taken them. */
  Descendants after(Migration move) {
    Map<Embedding, Integer> numbers = new LinkedHashMap<>();
    for (Embedding embedding : embeddings) {
      numbers.putIfAbsent(embedding, numbers.size());
    }
    List<Embedding> own = List.copyOf(numbers.keySet());
    Layout all = Layout.ofLocalSize(piece.communicator(), own.size());
    long[] numberOfCell =
        move.origins()
            .pull(cell -> all.first() + Objects.requireNonNull(numbers.get(embeddings[cell])));
    long[] needed = LongOpenHashSet.toSet(LongStream.of(numberOfCell)).toLongArray();
    Long2ObjectOpenHashMap<Embedding> arrived = new Long2ObjectOpenHashMap<>();
    new IndexScatter(all, needed)
        .fetch(
            (number, out) -> own.get(number).write(out),
            (place, in) ->
                arrived.put(needed[place], Embedding.read(in, piece.info().dimension())));
    return new Descendants(
        move.piece(),
        move.origins().pull(cell -> parents[cell]),
        Arrays.stream(numberOfCell).mapToObj(arrived::get).toArray(Embedding[]::new));
  }
}
