/** The study of auxiliary spaces for splines. */
package org.cochain.internal.studies.spline;
