/** The engine whose ranks are the processes of a native MPI job. */
@NullMarked
package org.cochain.internal.comm.mpi;

import org.jspecify.annotations.NullMarked;
