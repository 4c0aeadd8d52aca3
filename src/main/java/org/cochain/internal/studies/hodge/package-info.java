/** The study of the auxiliary Hodge scheme. */
package org.cochain.internal.studies.hodge;
