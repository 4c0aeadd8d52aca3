package org.cochain.internal.solver.spec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.block.BlockPreconditioner;

/** The choices for a system of several fields. */
public final class BlockChoices {
  private static final PreconditionerChoice AUTOMATIC = Automatic::build;

  private static final PreconditionerChoice IN_CELLS = OrderChoice.above(SmootherChoices.jacobi(1));

  private BlockChoices() {}

  /** Takes a choice for each field, or one for all. */
  public static PreconditionerChoice diagonal(List<PreconditionerChoice> choices) {
    return target -> {
      Target.Fields fields = fieldsOf(target, "diagonal", choices);
      return BlockPreconditioner.diagonal(
          fields.blocks(), inverses(target, fields, block -> choiceFor(block, fields, choices)));
    };
  }

  /** Takes a choice for each field, or one for all. */
  public static PreconditionerChoice triangular(List<PreconditionerChoice> choices) {
    return target -> {
      Target.Fields fields = fieldsOf(target, "triangular", choices);
      List<Preconditioner> inverses =
          inverses(target, fields, block -> choiceFor(block, fields, choices));
      return BlockPreconditioner.triangular(
          fields.blocks(),
          IntStream.range(0, inverses.size())
              .mapToObj(
                  i ->
                      new BlockPreconditioner.Row(
                          inverses.get(i),
                          fields.rows().get(i).sign(),
                          fields.rows().get(i).before()))
              .toList());
    };
  }

  /**
   * On several fields, a method for one stands for the block diagonal form with {@code auto} on the
   * others.
   */
  static PreconditionerChoice onMainField(PreconditionerChoice choice) {
    return new PreconditionerChoice() {
      @Override
      public Preconditioner build(Target target) {
        Target.Fields fields = target.fields();
        if (fields == null) {
          return choice.build(target);
        }
        SystemMatrix main = fields.rows().get(fields.main()).norm();
        return BlockPreconditioner.diagonal(
            fields.blocks(),
            inverses(
                target,
                fields,
                block ->
                    fields.rows().get(block).norm().equals(main)
                        ? choice
                        : choiceFor(block, fields, List.of(AUTOMATIC))));
      }

      @Override
      public Optional<HodgeChoice> auxiliaryScheme() {
        return choice.auxiliaryScheme();
      }

      @Override
      public Smoother smoother(Target target) {
        return choice.smoother(target);
      }
    };
  }

  private static Target.Fields fieldsOf(
      Target target, String name, List<PreconditionerChoice> choices) {
    Target.Fields fields = target.fields();
    if (fields == null) {
      throw new BadInputException(
          "'%s' is for a problem of several fields, but stands where there is one", name);
    }
    if (choices.size() != 1 && choices.size() != fields.rows().size()) {
      throw new BadInputException(
          "'%s' has %d blocks, but needs one, or one for each of %s",
          name,
          choices.size(),
          fields.rows().stream().map(Target.Block::name).collect(Collectors.joining(" and ")));
    }
    return fields;
  }

  /** One choice for all does not apply to a field whose norm couples no cells. */
  private static PreconditionerChoice choiceFor(
      int block, Target.Fields fields, List<PreconditionerChoice> choices) {
    if (choices.size() > 1) {
      return choices.get(block);
    }
    return fields.rows().get(block).isDiagonal() ? IN_CELLS : choices.get(0);
  }

  /** Fields that share their matrix and their choice share the preconditioner. */
  private static List<Preconditioner> inverses(
      Target target, Target.Fields fields, IntFunction<PreconditionerChoice> choiceOf) {
    Map<List<Object>, Preconditioner> built = new HashMap<>();
    List<Preconditioner> inverses = new ArrayList<>();
    for (Target.Block block : fields.rows()) {
      PreconditionerChoice choice = choiceOf.apply(inverses.size());
      inverses.add(
          Preconditioners.inRole(
              block.name(),
              built.computeIfAbsent(
                  List.of(block.norm(), choice),
                  key -> choice.build(target.inner(block.norm(), block.space())))));
    }
    return inverses;
  }
}
