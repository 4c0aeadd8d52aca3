/** The study of loop fields on domains with holes and knots. */
package org.cochain.internal.studies.cohomology;
