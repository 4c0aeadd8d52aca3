import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes the signatures that a release exports as Java sources. The build compiles them, and has
 * japicmp compare the jar with them, so it needs neither the old jar nor its history. After a
 * release, run
 *
 * <pre>java -cp target/cochain.jar config/RecordApi.java target/cochain.jar config/released-api
 * </pre>
 *
 * <p>It knows the kinds of declaration that the API has. Fields and type parameters are refused.
 */
public final class RecordApi {
  private RecordApi() {}

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    ModuleReference jar = ModuleFinder.of(Path.of(args[0])).find("org.cochain").orElseThrow();
    List<String> exported = jar.descriptor().exports().stream().map(e -> e.source()).toList();
    try (ModuleReader reader = jar.open()) {
      for (String entry : reader.list().filter(e -> e.matches(".*/\\w+\\.class")).toList()) {
        String path = entry.replace(".class", "");
        String name = path.replace('/', '.');
        String home = name.substring(0, name.lastIndexOf('.'));
        if (exported.contains(home) && isVisible(Class.forName(name).getModifiers())) {
          String source = "package " + home + ";\n\n" + declaration(Class.forName(name));
          Path file = Path.of(args[1], path + ".java");
          Files.createDirectories(file.getParent());
          Files.writeString(
              file,
              "// Written by config/RecordApi.java. Do not edit.\n"
                  + source.replaceAll("(java\\.lang|" + home + ")\\.(?=[A-Z])", ""));
        }
      }
    }
  }

  private static String declaration(Class<?> type) {
    if (type.getTypeParameters().length > 0
        || Stream.of(type.getFields()).anyMatch(field -> !field.isEnumConstant())) {
      throw new UnsupportedOperationException(type + " has fields or type parameters");
    }
    List<String> members = new ArrayList<>();
    if (type.isEnum()) {
      members.add(
          Stream.of(type.getEnumConstants())
              .map(constant -> ((Enum<?>) constant).name())
              .collect(joining(",\n", "", ";")));
    } else if (!type.isInterface() && !type.isRecord()) {
      members.addAll(constructors(type));
    }
    Stream.of(type.getDeclaredMethods())
        .filter(method -> isVisible(method.getModifiers()) && !method.isSynthetic())
        .filter(method -> !(type.isEnum() && method.getName().matches("values|valueOf")))
        .map(RecordApi::method)
        .sorted()
        .forEach(members::add);
    Stream.of(type.getDeclaredClasses())
        .filter(nested -> isVisible(nested.getModifiers()))
        .map(RecordApi::declaration)
        .sorted()
        .forEach(members::add);
    return heading(type) + " {\n" + String.join("\n", members).indent(2) + "}\n";
  }

  private static String heading(Class<?> type) {
    String name = type.getSimpleName();
    String interfaces =
        listed(type.isInterface() ? " extends " : " implements ", type.getGenericInterfaces());
    if (type.isInterface() || type.isEnum()) {
      return (type.isEnum() ? "public enum " : "public interface ") + name + interfaces;
    }
    if (type.isRecord()) {
      return Stream.of(type.getRecordComponents())
          .map(part -> name(part.getGenericType()) + " " + part.getName())
          .collect(joining(", ", "public record " + name + "(", ")" + interfaces));
    }
    String parent =
        type.getSuperclass() == Object.class ? "" : listed(" extends ", type.getSuperclass());
    return Modifier.toString(type.getModifiers()) + " class " + name + parent + interfaces;
  }

  /** With none, the compiler would add a public one. */
  private static List<String> constructors(Class<?> type) {
    String name = type.getSimpleName();
    List<String> visible =
        Stream.of(type.getDeclaredConstructors())
            .filter(constructor -> isVisible(constructor.getModifiers()))
            .map(constructor -> modifiers(constructor) + name + parameters(constructor) + " {}")
            .sorted()
            .toList();
    return visible.isEmpty() ? List.of("private " + name + "() {}") : visible;
  }

  private static String method(Method method) {
    return modifiers(method)
        + (method.isDefault() ? "default " : "")
        + name(method.getGenericReturnType())
        + " "
        + method.getName()
        + parameters(method)
        + (Modifier.isAbstract(method.getModifiers()) ? ";" : " { throw null; }");
  }

  private static String modifiers(Executable member) {
    if (member.getTypeParameters().length > 0) {
      throw new UnsupportedOperationException(member + " has type parameters");
    }
    return Modifier.toString(member.getModifiers() & Modifier.methodModifiers()) + " ";
  }

  private static String parameters(Executable member) {
    List<String> words = new ArrayList<>();
    for (var parameter : member.getParameters()) {
      String type = name(parameter.getParameterizedType());
      String written = parameter.isVarArgs() ? type.replaceFirst("\\[]$", "...") : type;
      words.add(written + " " + (char) ('a' + words.size()));
    }
    return "(" + String.join(", ", words) + ")" + listed(" throws ", member.getExceptionTypes());
  }

  private static String listed(String keyword, Type... types) {
    return types.length == 0
        ? ""
        : Stream.of(types).map(RecordApi::name).collect(joining(", ", keyword, ""));
  }

  private static String name(Type type) {
    return type.getTypeName().replace('$', '.');
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
