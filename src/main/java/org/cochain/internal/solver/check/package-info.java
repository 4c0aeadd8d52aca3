/** The tests of a system that run before it is solved. */
@NullMarked
package org.cochain.internal.solver.check;

import org.jspecify.annotations.NullMarked;
