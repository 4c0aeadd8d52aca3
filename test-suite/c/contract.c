/* Tests what cochain.h promises, on any number of ranks. With "create" or "exhaust" as its
 * argument, it prints the status and the message of a call that the caller has made to fail. */
#define _GNU_SOURCE
#include <cochain.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                          \
  do {                                                                              \
    if (!(condition)) {                                                             \
      fprintf(stderr, "line %d fails; message: %s\n", __LINE__, cochain_message()); \
      exit(1);                                                                      \
    }                                                                               \
  } while (0)

#define REFUSED(call, words) \
  REQUIRE((call) == COCHAIN_BAD_INPUT && strstr(cochain_message(), words) != NULL)

enum { ROWS = 300 };

/* A rank's rows of the matrix with -1, 2, -1, times a factor. */
typedef struct {
  int64_t first, count, total, start[ROWS + 1], column[3 * ROWS];
  double value[3 * ROWS];
} chain;

/* Every other rank has no rows. */
static chain make_chain(int rank, int size, double factor) {
  chain a = {
      .first = (rank + 1) / 2 * ROWS, .count = rank % 2 ? 0 : ROWS, .total = (size + 1) / 2 * ROWS};
  int64_t at = 0;
  for (int64_t row = 0; row < a.count; row++) {
    for (int64_t column = a.first + row + 1; column >= a.first + row - 1; column--) {
      if (column < 0 || column >= a.total) continue;
      a.column[at] = column;
      a.value[at++] = factor * (column == a.first + row ? 2 : -1);
    }
    a.start[row + 1] = at;
  }
  return a;
}

static int set_up(cochain_solver *solver, const chain *a, const char *pc) {
  return a->count == 0 ? cochain_setup(solver, 0, NULL, NULL, NULL, pc)
                       : cochain_setup(solver, a->count, a->start, a->column, a->value, pc);
}

/* With ones on the right, the solution is a parabola. */
static void require_parabola(cochain_solver *solver, const chain *a, double factor) {
  double x[ROWS], residual = 1;
  int iterations = 0;
  for (int i = 0; i < ROWS; i++) x[i] = 1;
  REQUIRE(cochain_solve(solver, x, x, 1e-9, 100, &iterations, &residual) == COCHAIN_OK);
  REQUIRE(iterations > 1 && residual <= 1e-9 && *cochain_message() == '\0');
  for (int64_t i = 0; i < a->count; i++) {
    double exact = (double)((a->first + i + 1) * (a->total - a->first - i)) / (2 * factor);
    REQUIRE(fabs(x[i] - exact) < 1e-6 * exact);
  }
}

static void check_refusals(cochain_solver *solver, int rank, int size) {
  double x[ROWS] = {0};
  chain a = make_chain(rank, size, 1);
  REFUSED(set_up(solver, &a, "agm"), "agm");
  REFUSED(set_up(solver, &a, "hx"), "gradient");
  if (size > 1) REFUSED(set_up(solver, &a, rank == 1 ? "amg" : "auto"), "ranks 0 and 1 differ");
  REFUSED(cochain_setup(solver, a.count, a.start, rank == 0 ? NULL : a.column, a.value, NULL),
          "rank 0: column is NULL");
  REFUSED(cochain_setup(solver, rank == 0 ? -1 : a.count, a.start, a.column, a.value, NULL),
          "rank 0 gave -1 rows");
  REFUSED(cochain_set_krylov(solver, "sor"), "'sor'");
  REFUSED(cochain_set_coordinates(solver, 1, 4, x), "dimension");
  REFUSED(cochain_solve(solver, x, x, rank == 0 ? 2 : 1e-8, 10, NULL, NULL), "tolerance");
  REFUSED(cochain_apply(solver, x, rank == 0 ? NULL : x), "z is NULL");
  REFUSED(cochain_apply(NULL, x, x), "the solver is NULL");
  x[5] = NAN;
  REFUSED(cochain_apply(solver, x, x), "entry 5 of the vector is NaN");
  a.column[4] = 1LL << 40;
  REFUSED(set_up(solver, &a, NULL), "column 1099511627776");
  a.start[7] = 0;
  REFUSED(cochain_refresh(solver, a.count, a.start, a.column, a.value), "local row 6");
}

/* Hiptmair-Xu is positive definite for any maps, so the chain's rows can stand for them. */
static void check_interpolations(cochain_solver *solver, const chain *a) {
  REQUIRE(cochain_set_gradient(solver, a->count, a->total, a->start, a->column, a->value) ==
          COCHAIN_OK);
  REQUIRE(cochain_set_interpolation(solver, a->count, 2 * a->total, a->start, a->column,
                                    a->value) == COCHAIN_OK);
  REQUIRE(set_up(solver, a, "sum(hx,amg)") == COCHAIN_OK);
  require_parabola(solver, a, 1);
  REQUIRE(cochain_set_edge_interpolation(solver, a->count, 2 * a->total, a->start, a->column,
                                         a->value) == COCHAIN_OK);
  REFUSED(set_up(solver, a, NULL), "edge unknowns take one nodal interpolation");
}

static void *solve_alone(void *unused) {
  cochain_solver *solver;
  chain a = make_chain(0, 1, 1);
  REQUIRE(cochain_create_serial(&solver) == COCHAIN_OK && set_up(solver, &a, "amg") == COCHAIN_OK);
  require_parabola(solver, &a, 1);
  REQUIRE(cochain_destroy(solver) == COCHAIN_OK);
  return unused;
}

/* As Fortran programs do, it keeps more on the stack than a Java thread has. */
static void solve_deep_in_the_stack(void) {
  volatile char ballast[5 << 20];
  for (size_t i = 0; i < sizeof ballast; i += 4096) ballast[i] = 1;
  solve_alone(NULL);
}

static void on_signal(int number) { _Exit(100 + number); }

static void check_that_the_process_stays_the_hosts(void) {
  struct sigaction interrupt;
  sigaction(SIGINT, NULL, &interrupt);
  REQUIRE(interrupt.sa_handler == on_signal && strcmp(setlocale(LC_ALL, NULL), "C") == 0);
  signal(SIGSEGV, on_signal);
  solve_deep_in_the_stack();
  REQUIRE(signal(SIGSEGV, SIG_DFL) != on_signal);
  pthread_t thread;
  REQUIRE(pthread_create(&thread, NULL, solve_alone, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static void check_contract(cochain_solver *solver, int rank, int size) {
  double r[ROWS] = {1}, z[ROWS];
  int iterations;
  chain a = make_chain(rank, size, 1), doubled = make_chain(rank, size, 2);
  REFUSED(cochain_apply(solver, r, z), "call cochain_setup first");
  REQUIRE(set_up(solver, &a, "jacobi") == COCHAIN_OK && cochain_apply(solver, r, z) == COCHAIN_OK);
  REQUIRE(a.count == 0 || (r[0] == 1 && z[0] == 0.5 && z[1] == 0));
  REQUIRE(cochain_solve(solver, r, z, 1e-8, 3, &iterations, NULL) == COCHAIN_NOT_CONVERGED);
  REQUIRE(iterations == 3 && strstr(cochain_message(), "ITERATION_LIMIT") != NULL);
  REQUIRE(cochain_set_krylov(solver, "minres") == COCHAIN_OK &&
          set_up(solver, &a, NULL) == COCHAIN_OK);
  check_refusals(solver, rank, size);
  require_parabola(solver, &a, 1);
  REQUIRE(cochain_refresh(solver, a.count, doubled.start, doubled.column, doubled.value) ==
          COCHAIN_OK);
  require_parabola(solver, &a, 2);
  check_interpolations(solver, &a);
  check_that_the_process_stays_the_hosts();
}

static int exhaust_memory(void) {
  cochain_solver *solver;
  REQUIRE(cochain_create_serial(&solver) == COCHAIN_OK);
  int64_t points = 10000000;
  int status = cochain_set_coordinates(solver, points, 3, calloc(3 * points, sizeof(double)));
  printf("%d: %s\n", status, cochain_message());
  return cochain_destroy(solver);
}

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "exhaust") == 0) return exhaust_memory();
  cochain_solver *solver;
  int rank, size;
  REFUSED(cochain_create(MPI_COMM_WORLD, &solver), "call MPI_Init first");
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  signal(SIGINT, on_signal);
  setenv("LC_ALL", "C.UTF-8", 1);
  REFUSED(cochain_create(MPI_COMM_NULL, &solver), "null");
  /* The host's own order of ranks is the reverse of the world's. */
  MPI_Comm reversed;
  MPI_Comm_split(MPI_COMM_WORLD, 0, -rank, &reversed);
  int status = cochain_create_fortran(MPI_Comm_c2f(reversed), &solver);
  MPI_Comm_free(&reversed);
  if (argc > 1) {
    printf("%d: %s\n", status, cochain_message());
  } else {
    REQUIRE(status == COCHAIN_OK);
    check_contract(solver, size - 1 - rank, size);
    printf("holds\n");
  }
  MPI_Finalize();
  return cochain_destroy(solver);
}
