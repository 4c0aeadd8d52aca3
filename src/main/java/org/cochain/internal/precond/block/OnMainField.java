package org.cochain.internal.precond.block;

import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.jspecify.annotations.Nullable;

/**
 * A method for one field. On several, it stands for the block diagonal form in which it has the
 * hardest field, and another method the rest.
 */
public record OnMainField(Recipe method, Recipe others) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    return on(context).build(context);
  }

  @Override
  public Smoother smoother(SetupContext context) {
    return on(context).smoother(context);
  }

  @Override
  public Scheme scheme(SetupContext context, Scheme.@Nullable Modes modes) {
    return on(context).scheme(context, modes);
  }

  private Recipe on(SetupContext context) {
    SetupContext.Fields fields = context.fields();
    if (fields == null) {
      return method;
    }
    StoredMatrix main = fields.rows().get(fields.main()).norm();
    return new BlockRecipe(
        false,
        fields.rows().stream()
            .map(
                block ->
                    block.norm().equals(main) ? method : BlockRecipe.unlessDiagonal(block, others))
            .toList());
  }
}
