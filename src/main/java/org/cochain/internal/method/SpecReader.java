package org.cochain.internal.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a user wrote for one method. Whatever is wrong is refused with its position.
 *
 * @param role where the method stands
 * @param named the user's own recipes, which may stand anywhere
 */
record SpecReader(Spec spec, Method.Role role, Map<String, Recipe> named) {
  /** A recipe whose refusals name its place in the spec. */
  private record Placed(Spec spec, Recipe recipe) implements Recipe {
    @Override
    public Preconditioner build(SetupContext context) {
      return recipe.build(context.askedBy(spec));
    }

    @Override
    public Smoother smoother(SetupContext context) {
      return recipe.smoother(context.askedBy(spec));
    }

    @Override
    public Scheme scheme(SetupContext context, Scheme.@Nullable Modes modes) {
      return recipe.scheme(context.askedBy(spec), modes);
    }
  }

  /** The recipe that the spec stands for. */
  Recipe read() {
    Stream<String> builtIn =
        Methods.TABLE.stream().filter(method -> method.fills(role)).map(Method::name);
    String word =
        spec.oneOf(
            Stream.concat(builtIn, named.keySet().stream()).distinct().toArray(String[]::new));
    Recipe users = named.get(word);
    if (users != null) {
      spec.allowing();
      return users;
    }
    Method method = Methods.named(word).orElseThrow();
    if (method.takesArguments()) {
      spec.allowingSettings(method.keys());
    } else {
      spec.allowing(method.keys());
    }
    return new Placed(spec, method.scope().extend(method.reader().apply(this)));
  }

  /** The reader for a part of the spec. */
  private SpecReader at(Spec part, Method.Role itsRole) {
    return new SpecReader(part, itsRole, named);
  }

  /** Whether this is a built-in method that may stand in a role. */
  boolean fills(Method.Role other) {
    return Methods.named(spec.word()).filter(method -> method.fills(other)).isPresent();
  }

  Optional<SpecReader> setting(String key, Method.Role itsRole) {
    return spec.find(key).map(value -> at(value, itsRole));
  }

  Optional<Recipe> recipe(String key, Method.Role itsRole) {
    return setting(key, itsRole).map(SpecReader::read);
  }

  /** The preconditioners in brackets, of which there must be at least so many. */
  List<Recipe> arguments(int least) {
    if (spec.arguments().size() < least) {
      String needed = least == 1 ? "one preconditioner" : least + " preconditioners";
      throw spec.error("'" + spec.word() + "' needs at least " + needed + " in brackets");
    }
    return spec.arguments().stream().map(value -> at(value, Method.Role.ANYWHERE).read()).toList();
  }

  /** The one preconditioner in brackets. */
  SpecReader argument(Method.Role itsRole) {
    if (spec.arguments().size() != 1) {
      throw spec.error("'" + spec.word() + "' needs one preconditioner in brackets");
    }
    return at(spec.arguments().get(0), itsRole);
  }

  int count(String key, int otherwise) {
    return spec.find(key).map(Spec::asCount).orElse(otherwise);
  }

  double share(String key, double otherwise) {
    return spec.find(key).map(Spec::asShare).orElse(otherwise);
  }

  <T extends Enum<T>> T choice(String key, T otherwise) {
    return spec.find(key)
        .map(value -> value.asChoice(otherwise.getDeclaringClass()))
        .orElse(otherwise);
  }

  /** Whether a setting with two values has the one that is not its default. */
  boolean isSet(String key, String usual, String other) {
    return spec.find(key)
        .map(value -> value.allowing().oneOf(usual, other))
        .equals(Optional.of(other));
  }

  /** Whether the spec leaves the choice to the method around it. */
  boolean isAuto() {
    return spec.word().equals("auto") && spec.isBare();
  }
}
