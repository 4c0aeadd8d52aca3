package org.cochain.internal.method;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.precond.multilevel.PMultigrid;
import org.cochain.internal.precond.setup.Recipe;

/**
 * A line of the table of {@link Methods}.
 *
 * @param signature the name, and in brackets what may follow it: B for each preconditioner that it
 *     takes, and the keys of its settings
 * @param reader makes the recipe from what the user wrote
 * @param roles where it may stand inside other methods, besides wherever any may
 */
record Method(
    String signature,
    String summary,
    Scope scope,
    Function<SpecReader, Recipe> reader,
    Role... roles) {
  /** The systems that a recipe is written for. The table extends it to the others. */
  enum Scope {
    ANY,
    /** On several fields it gets the hardest one, and {@code auto} the others. */
    ONE_FIELD,
    /** Likewise, and above the lowest order it is the coarse solver of p-multigrid. */
    LOWEST_ORDER;

    Recipe extend(Recipe recipe) {
      return switch (this) {
        case ANY -> recipe;
        case ONE_FIELD -> Methods.onMainField(recipe);
        case LOWEST_ORDER -> Methods.onMainField(PMultigrid.above(recipe));
      };
    }
  }

  /** A place inside another method. */
  enum Role {
    ANYWHERE,
    /** The smoother of AMG, or of one half of a hybrid smoother. */
    POINT,
    /** A smoother that treats the kernel of the stiffness term too. */
    SMOOTHER,
    /** One of those whose effect does not depend on the order. */
    PATCH,
    HX_SMOOTHER,
    /** A solver for the nodal problems of Hiptmair-Xu. */
    NODAL,
    /** A solver for the Hodge Laplacian. */
    HODGE
  }

  String name() {
    return words().findFirst().orElseThrow();
  }

  String[] keys() {
    return words()
        .skip(1)
        .filter(word -> Character.isLowerCase(word.charAt(0)))
        .toArray(String[]::new);
  }

  boolean takesArguments() {
    return signature.contains("(B");
  }

  boolean fills(Role role) {
    List<Role> own = List.of(roles);
    return switch (role) {
      case ANYWHERE -> true;
      case POINT, PATCH -> own.contains(role);
      case SMOOTHER -> own.contains(role) || fills(Role.POINT) || fills(Role.PATCH);
      case HX_SMOOTHER, NODAL, HODGE -> own.contains(role) || fills(Role.POINT);
    };
  }

  private Stream<String> words() {
    return Stream.of(signature.split("[(,)]"));
  }
}
