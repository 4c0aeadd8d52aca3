/* Cochain's preconditioners and solvers for a host's own matrices.
 *
 * A solver is created on a communicator, given what describes its space, set up with a matrix, and
 * then applied or asked to solve any number of times:
 *
 *   H1       nothing but the matrix
 *   H(curl)  the gradient, and if possible the coordinates
 *   H(div)   the curl, the gradient and the coordinates
 *
 * Beyond the lowest order, nodal interpolations take the place of the coordinates.
 *
 * A matrix is given by compressed rows. Each rank holds a range of rows, which follows that of the
 * rank below and may be empty. Local row i has the entries from start[i] up to start[i + 1], with
 * start[0] = 0. Columns are global and count from 0. They may come in any order, and repeated ones
 * add up. Vectors are divided as the rows are. No array is kept after a call returns, and an empty
 * one may be NULL.
 *
 * Every function but cochain_message is collective, and returns one of the codes below. One thread
 * uses a solver at a time. Nothing is printed. */
#ifndef COCHAIN_H
#define COCHAIN_H

#include <mpi.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  COCHAIN_OK = 0,
  /* The solve fell short. Its outputs are set all the same. */
  COCHAIN_NOT_CONVERGED = 1,
  /* All ranks get it, with the same message. The solver is as it was before the call. */
  COCHAIN_BAD_INPUT = 2,
  /* This rank alone may get it while the others wait, so call MPI_Abort. */
  COCHAIN_OUT_OF_MEMORY = 3,
  /* All ranks get it: one of them could not start Java, or could not find Cochain's jar. */
  COCHAIN_NO_JAVA = 4,
  /* MPI failed, or Cochain has a bug. As for COCHAIN_OUT_OF_MEMORY, call MPI_Abort. */
  COCHAIN_INTERNAL_ERROR = 5
};

typedef struct cochain_solver cochain_solver;

/* Creates a solver on a private copy of comm. The first call in a process starts a JVM. On failure
 * *solver is NULL. */
int cochain_create(MPI_Comm comm, cochain_solver **solver);

/* The same for a communicator's Fortran handle, which mpi4py gives too. */
int cochain_create_fortran(MPI_Fint comm, cochain_solver **solver);

/* Creates a solver for one process, which need not initialise MPI. */
int cochain_create_serial(cochain_solver **solver);

/* The next six take effect at the next cochain_setup. */

/* Sets the discrete gradient: a row for each edge, with -1 and 1 at its vertices. vertices counts
 * those of all ranks. */
int cochain_set_gradient(cochain_solver *solver, int64_t local_edges, int64_t vertices,
                         const int64_t *start, const int64_t *column, const double *value);

/* Sets the discrete curl: a row for each face, with -1 or 1 at each of its edges. */
int cochain_set_curl(cochain_solver *solver, int64_t local_faces, int64_t edges,
                     const int64_t *start, const int64_t *column, const double *value);

/* Sets this rank's range of the vertices' coordinates, as x, y, z, x, y, z and so on. The dimension
 * is 2 or 3. A periodic mesh gives its edges' vectors in their place. */
int cochain_set_coordinates(cochain_solver *solver, int64_t local_points, int dimension,
                            const double *coordinates);

/* Sets the interpolation of nodal vector fields into the matrix's space, for elements of any order.
 * Its columns run through the 2 or 3 axes for each column of the gradient, as in hypre's Pi. */
int cochain_set_interpolation(cochain_solver *solver, int64_t local_rows, int64_t columns,
                              const int64_t *start, const int64_t *column, const double *value);

/* Sets the same into the space of the curl's columns, which H(div) needs as well. */
int cochain_set_edge_interpolation(cochain_solver *solver, int64_t local_rows, int64_t columns,
                                   const int64_t *start, const int64_t *column,
                                   const double *value);

/* Sets the method of cochain_solve: "cg" (the default), "minres" or "gmres". Only the last accepts
 * a preconditioner that is not symmetric. */
int cochain_set_krylov(cochain_solver *solver, const char *method);

/* Checks a symmetric matrix, given with both triangles, and builds its preconditioner. pc is a spec
 * as for --pc, such as "hx(cycle=additive)"; NULL means "auto". */
int cochain_setup(cochain_solver *solver, int64_t local_rows, const int64_t *start,
                  const int64_t *column, const double *value, const char *pc);

/* Replaces the matrix by one with the same rows on each rank, and keeps what still fits. */
int cochain_refresh(cochain_solver *solver, int64_t local_rows, const int64_t *start,
                    const int64_t *column, const double *value);

/* Sets z = B r, where B is the preconditioner, a fixed linear map. z may be r. */
int cochain_apply(cochain_solver *solver, const double *r, double *z);

/* Solves A x = b from x = 0, until |b - A x| <= rtol |b| in the 2-norm. x may be b. The last two
 * may be NULL. */
int cochain_solve(cochain_solver *solver, const double *b, double *x, double rtol,
                  int max_iterations, int *iterations, double *relative_residual);

/* Frees a solver, or does nothing for NULL. The JVM stays until the process ends. */
int cochain_destroy(cochain_solver *solver);

/* What went wrong in this thread's last call, or "". It is valid until the thread's next call. */
const char *cochain_message(void);

#ifdef __cplusplus
}
#endif

#endif
