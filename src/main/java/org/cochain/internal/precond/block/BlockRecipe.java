package org.cochain.internal.precond.block;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Indices;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.multilevel.PMultigrid;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Jacobi;

/**
 * The block diagonal or block lower triangular form for a system of several fields.
 *
 * @param recipes one for each field, or one for all
 */
public record BlockRecipe(boolean isTriangular, List<Recipe> recipes) implements Recipe {
  /** Inverts a norm that couples no cells. */
  private static final Recipe IN_CELLS = PMultigrid.above(new Jacobi(1));

  @Override
  public Preconditioner build(SetupContext context) {
    String name = isTriangular ? "triangular" : "diagonal";
    SetupContext.Fields fields = context.fields();
    if (fields == null) {
      throw new BadInputException(
          "'%s' is for a problem of several fields, but stands where there is one", name);
    }
    List<SetupContext.Block> blocks = fields.rows();
    if (recipes.size() != 1 && recipes.size() != blocks.size()) {
      throw new BadInputException(
          "'%s' has %d blocks, but needs one, or one for each of %s",
          name,
          recipes.size(),
          blocks.stream().map(SetupContext.Block::name).collect(Collectors.joining(" and ")));
    }
    List<Recipe> chosen =
        recipes.size() > 1
            ? recipes
            : blocks.stream().map(block -> unlessDiagonal(block, recipes.get(0))).toList();
    List<Preconditioner> built = new ArrayList<>();
    List<BlockPreconditioner.Row> rows = new ArrayList<>();
    for (SetupContext.Block block : blocks) {
      int i = built.size();
      // Fields that share their matrix and their recipe share the preconditioner.
      int twin =
          Indices.next(
              0, i, j -> chosen.get(j) == chosen.get(i) && blocks.get(j).norm() == block.norm());
      built.add(
          twin < i
              ? built.get(twin)
              : chosen.get(i).build(context.inner(block.norm(), block.space())));
      Preconditioner inverse = Preconditioners.inRole(block.name(), built.get(i));
      rows.add(
          isTriangular
              ? new BlockPreconditioner.Row(inverse, block.sign(), block.before())
              : new BlockPreconditioner.Row(inverse, 1, List.of()));
    }
    return new BlockPreconditioner(fields.blocks(), rows);
  }

  /** A recipe for all fields does not apply to one whose norm couples no cells. */
  static Recipe unlessDiagonal(SetupContext.Block block, Recipe recipe) {
    return block.isDiagonal() ? IN_CELLS : recipe;
  }
}
