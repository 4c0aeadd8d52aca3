/** The study of local coderivatives. */
package org.cochain.internal.studies.coderivative;
