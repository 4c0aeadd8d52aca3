/** The study of ideal interpolation in edge AMG. */
package org.cochain.internal.studies.edgeamg;
