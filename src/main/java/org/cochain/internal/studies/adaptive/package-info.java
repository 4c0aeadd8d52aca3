/** The studies of adaptive mixed methods. */
package org.cochain.internal.studies.adaptive;
