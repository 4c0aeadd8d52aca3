/* Solves curl curl u + beta u = f for edge elements on a grid of unit squares, twice, with the rows
 * divided among the MPI ranks.
 *
 *   mpicc maxwell.c $(pkg-config --cflags --libs cochain) -o maxwell && mpirun -np 4 ./maxwell */
#include <cochain.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 100, SIDE = CELLS + 1, VERTICES = SIDE * SIDE, EDGES = 2 * CELLS * SIDE };
enum { LONGEST_ROW = 9 };

typedef struct {
  int64_t count, *start, *column;
  double *value;
} rows;

static void check(int status) {
  if (status != COCHAIN_OK) {
    fprintf(stderr, "%s\n", cochain_message());
    MPI_Abort(MPI_COMM_WORLD, status);
  }
}

static rows new_rows(int64_t count) {
  return (rows){count, calloc(count + 1, sizeof(int64_t)),
                calloc(LONGEST_ROW * count, sizeof(int64_t)),
                calloc(LONGEST_ROW * count, sizeof(double))};
}

static void free_rows(rows matrix) {
  free(matrix.start);
  free(matrix.column);
  free(matrix.value);
}

static void add(rows *matrix, int64_t row, int64_t column, double value) {
  int64_t at = matrix->start[row + 1]++;
  matrix->column[at] = column;
  matrix->value[at] = value;
}

/* Edges go line by line, so that a range of them covers a strip of the grid. */
static int64_t along_x(int64_t i, int64_t j) { return j * (CELLS + SIDE) + i; }
static int64_t along_y(int64_t i, int64_t j) { return j * (CELLS + SIDE) + CELLS + i; }

/* Adds the circulation around a cell, if that is in the grid. Repeated columns add up. */
static void add_curl(rows *a, int64_t row, int64_t i, int64_t j, double sign) {
  if (i < 0 || j < 0 || i >= CELLS || j >= CELLS) return;
  add(a, row, along_x(i, j), sign);
  add(a, row, along_y(i + 1, j), sign);
  add(a, row, along_x(i, j + 1), -sign);
  add(a, row, along_y(i, j), -sign);
}

/* The system with a lumped mass, and the gradient, for the edges from first on. */
static void assemble(int64_t first, double beta, rows *a, rows *g) {
  for (int64_t row = 0; row < a->count; row++) {
    int64_t j = (first + row) / (CELLS + SIDE), place = (first + row) % (CELLS + SIDE);
    int is_along_x = place < CELLS;
    int64_t i = is_along_x ? place : place - CELLS;
    a->start[row + 1] = a->start[row];
    add(a, row, first + row, beta);
    add_curl(a, row, i, j, is_along_x ? 1 : -1);
    add_curl(a, row, is_along_x ? i : i - 1, is_along_x ? j - 1 : j, is_along_x ? -1 : 1);
    g->start[row + 1] = g->start[row];
    add(g, row, j * SIDE + i, -1);
    add(g, row, j * SIDE + i + (is_along_x ? 1 : SIDE), 1);
  }
}

static void set_coordinates(cochain_solver *solver, int rank, int size) {
  int64_t first = (int64_t)VERTICES * rank / size;
  int64_t count = (int64_t)VERTICES * (rank + 1) / size - first;
  double *xy = calloc(2 * count, sizeof(double));
  for (int64_t k = 0; k < count; k++) {
    xy[2 * k] = (double)((first + k) % SIDE);
    xy[2 * k + 1] = (double)((first + k) / SIDE);
  }
  check(cochain_set_coordinates(solver, count, 2, xy));
  free(xy);
}

static double exact(int64_t edge) { return (double)(edge % 7) - 3; }

/* Solves for a known solution, and prints how far the result is from it. */
static void solve(cochain_solver *solver, rows a, int64_t first) {
  double *x = calloc(a.count, sizeof(double));
  for (int64_t row = 0; row < a.count; row++) {
    for (int64_t k = a.start[row]; k < a.start[row + 1]; k++)
      x[row] += a.value[k] * exact(a.column[k]);
  }
  int iterations, rank;
  check(cochain_solve(solver, x, x, 1e-10, 100, &iterations, NULL));
  double error = 0;
  for (int64_t row = 0; row < a.count; row++) {
    double miss = x[row] - exact(first + row);
    error += miss * miss;
  }
  MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) printf("%d iterations, mean square error %.1e\n", iterations, error / EDGES);
  free(x);
}

int main(int argc, char **argv) {
  int rank, size;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  int64_t first = (int64_t)EDGES * rank / size;
  int64_t count = (int64_t)EDGES * (rank + 1) / size - first;
  rows a = new_rows(count), g = new_rows(count);
  assemble(first, 1e-3, &a, &g);

  cochain_solver *solver;
  check(cochain_create(MPI_COMM_WORLD, &solver));
  check(cochain_set_gradient(solver, count, VERTICES, g.start, g.column, g.value));
  set_coordinates(solver, rank, size);
  check(cochain_setup(solver, count, a.start, a.column, a.value, "auto"));
  solve(solver, a, first);

  assemble(first, 1e-2, &a, &g);
  check(cochain_refresh(solver, count, a.start, a.column, a.value));
  solve(solver, a, first);

  check(cochain_destroy(solver));
  free_rows(a);
  free_rows(g);
  return MPI_Finalize();
}
