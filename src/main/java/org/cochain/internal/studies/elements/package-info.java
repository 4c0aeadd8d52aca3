/** The studies of pyramids, and of bases built from templates. */
package org.cochain.internal.studies.elements;
