/** The engine whose ranks are the processes of a native MPI job. */
package org.cochain.internal.comm.mpi;
