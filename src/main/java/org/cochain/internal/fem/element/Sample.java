package org.cochain.internal.fem.element;

/**
 * A point of a reference cell, with all that an element needs there.
 *
 * @param hats the values of the lowest-order nodal functions, which also map the straight cell into
 *     space
 * @param forms the values of all forms of a {@link ReferenceElement}
 */
public record Sample(
    double[] point,
    double weight,
    double[][] hats,
    double[][] hatGradients,
    double[][] forms,
    double[][] derivatives) {}
