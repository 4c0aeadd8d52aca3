package org.cochain.internal.fem;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Polynomials;

/** Reads the names of elements. */
final class Family {
  /** Beyond it, rounding in the bases spoils the discrete derivatives. */
  private static final int HIGHEST_ORDER = 10;

  private static final Map<String, Space> FIRST_KIND =
      Map.of("nedelec1", Space.CURL, "rt", Space.DIV);
  private static final Map<String, Space> SECOND_KIND =
      Map.of("nedelec2", Space.CURL, "bdm", Space.DIV);

  private Family() {}

  static Polynomials withOrder(Polynomials before, int order) {
    if (order < 1 || order > HIGHEST_ORDER) {
      throw new BadInputException("the order must be from 1 to %d, not %d", HIGHEST_ORDER, order);
    }
    return new Polynomials(order, before.isSecondKind(), before.scalars());
  }

  /** Takes an element of the space, a scalar basis, or one of each with a comma between them. */
  static Polynomials named(String names, Space space, int order) {
    List<String> elements = new ArrayList<>();
    List<Polynomials.Scalars> scalars = new ArrayList<>();
    for (String given : names.split(",", -1)) {
      String name = given.strip().toLowerCase(Locale.ROOT);
      Space own = FIRST_KIND.getOrDefault(name, SECOND_KIND.get(name));
      if (name.equals("bernstein") || name.equals("lagrange")) {
        scalars.add(Polynomials.Scalars.valueOf(name.toUpperCase(Locale.ROOT)));
      } else if (own == space) {
        elements.add(name);
      } else if (own != null) {
        throw new BadInputException(
            "the family %s is one of the space %s, but the space is %s", name, own, space);
      } else {
        throw new BadInputException(
            "there is no family '%s'; curl has nedelec1 and nedelec2, div has rt and bdm, and the"
                + " scalar bases of all spaces are bernstein and lagrange",
            given);
      }
    }
    if (elements.size() > 1 || scalars.size() > 1) {
      throw new BadInputException(
          "the family '%s' may name one element and one scalar basis, and no more", names);
    }
    return new Polynomials(
        order,
        elements.stream().anyMatch(SECOND_KIND::containsKey),
        scalars.isEmpty() ? Polynomials.Scalars.BERNSTEIN : scalars.get(0));
  }
}
