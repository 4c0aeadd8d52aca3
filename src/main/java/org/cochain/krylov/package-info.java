/** What a Krylov method reports while it runs and when it stops. */
@NullMarked
package org.cochain.krylov;

import org.jspecify.annotations.NullMarked;
