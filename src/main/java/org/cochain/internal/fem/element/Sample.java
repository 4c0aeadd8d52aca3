package org.cochain.internal.fem.element;

/**
 * A point of a reference cell, with all that an element needs there.
 *
 * @param hats the values of the nodal functions, which also map the cell into space
 * @param forms the values of the element's basis functions
 */
public record Sample(
    double weight,
    double[][] hats,
    double[][] hatGradients,
    double[][] forms,
    double[][] derivatives) {}
