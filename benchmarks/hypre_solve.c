/* Solves a system with hypre's CG and BoomerAMG, AMS or ADS, and prints one JSON line for each
 * configuration.
 *
 * usage: hypre_solve FOLDER CYCLE,AGGRESSIVE_LEVELS...
 *
 * FOLDER holds A.mtx and b.mtx; G.mtx and coords.mtx select AMS, and C.mtx as well selects ADS.
 * With M.mtx as well, AME finds the lowest ten modes of A against M instead.
 * Rows are divided evenly among the ranks, as Cochain divides them. Reading is not timed. */
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <_hypre_parcsr_ls.h> /* Only this declares AME. */
#include <math.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  HMIS = 10,
  EXTENDED_I = 6,
  ENTRIES_PER_ROW = 4,
  L1_SYMMETRIC_GS = 8,
  AMS_L1_SYMMETRIC_GS = 2
};
enum { LINE_LENGTH = 4096, MAX_ITERATIONS = 200, MODES = 10 };
static const double THRESHOLD = 0.25;
static const double TOLERANCE = 1e-8;

typedef struct {
  HYPRE_ParCSRMatrix a, gradient, curl, mass;
  HYPRE_ParVector b, x, residual, coordinates[3];
} System;

typedef struct {
  HYPRE_Solver solver;
  HYPRE_PtrToParSolverFcn setup, solve;
  HYPRE_Int (*destroy)(HYPRE_Solver);
} Preconditioner;

typedef struct {
  FILE *stream;
  bool is_symmetric;
  long rows, columns, entries;
} MatrixFile;

typedef struct {
  HYPRE_BigInt first, last;
} Range;

static void require(bool condition, const char *problem, const char *subject) {
  if (!condition) {
    fprintf(stderr, "hypre_solve: %s: %s\n", subject, problem);
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
}

static Range my_share(long size) {
  int rank, ranks;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return (Range){(HYPRE_BigInt)(size * rank / ranks),
                 (HYPRE_BigInt)(size * (rank + 1) / ranks - 1)};
}

/* Leaves the stream at the first entry, or null if there is no such file. */
static MatrixFile open_matrix(const char *folder, const char *name) {
  char line[LINE_LENGTH];
  snprintf(line, sizeof line, "%s/%s", folder, name);
  MatrixFile file = {.stream = fopen(line, "r")};
  if (file.stream != NULL) {
    require(fgets(line, sizeof line, file.stream) != NULL, "empty file", name);
    file.is_symmetric = strstr(line, "symmetric") != NULL;
    while (line[0] == '%') {
      require(fgets(line, sizeof line, file.stream) != NULL, "no size line", name);
    }
    require(sscanf(line, "%ld %ld %ld", &file.rows, &file.columns, &file.entries) >= 2,
            "bad size line", name);
  }
  return file;
}

static void set_if_mine(HYPRE_IJMatrix matrix, Range rows, HYPRE_BigInt row, HYPRE_BigInt column,
                        double value) {
  HYPRE_Int one = 1;
  if (row >= rows.first && row <= rows.last) {
    HYPRE_IJMatrixSetValues(matrix, 1, &one, &row, &column, &value);
  }
}

static HYPRE_ParCSRMatrix read_matrix(const char *folder, const char *name) {
  MatrixFile file = open_matrix(folder, name);
  if (file.stream == NULL) {
    return NULL;
  }
  Range rows = my_share(file.rows), columns = my_share(file.columns);
  HYPRE_IJMatrix matrix;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, rows.first, rows.last, columns.first, columns.last, &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  HYPRE_IJMatrixInitialize(matrix);
  for (long k = 0; k < file.entries; k++) {
    char line[LINE_LENGTH], *rest;
    require(fgets(line, sizeof line, file.stream) != NULL, "too few entries", name);
    HYPRE_BigInt row = (HYPRE_BigInt)strtol(line, &rest, 10) - 1;
    HYPRE_BigInt column = (HYPRE_BigInt)strtol(rest, &rest, 10) - 1;
    double value = strtod(rest, NULL);
    set_if_mine(matrix, rows, row, column, value);
    if (file.is_symmetric && row != column) {
      set_if_mine(matrix, rows, column, row, value);
    }
  }
  fclose(file.stream);
  HYPRE_IJMatrixAssemble(matrix);
  void *object;
  HYPRE_IJMatrixGetObject(matrix, &object);
  return object;
}

/* Reads an array of the given number of columns into as many vectors. */
static void read_columns(const char *folder, const char *name, int count,
                         HYPRE_ParVector *vectors) {
  MatrixFile file = open_matrix(folder, name);
  require(file.stream != NULL && file.columns == count, "missing, or of the wrong shape", name);
  Range rows = my_share(file.rows);
  for (int column = 0; column < count; column++) {
    HYPRE_IJVector vector;
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, rows.first, rows.last, &vector);
    HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(vector);
    for (HYPRE_BigInt row = 0; row < file.rows; row++) {
      double value;
      require(fscanf(file.stream, "%lf", &value) == 1, "too few values", name);
      if (row >= rows.first && row <= rows.last) {
        HYPRE_IJVectorSetValues(vector, 1, &row, &value);
      }
    }
    HYPRE_IJVectorAssemble(vector);
    void *object;
    HYPRE_IJVectorGetObject(vector, &object);
    vectors[column] = object;
  }
  fclose(file.stream);
}

static System read_system(const char *folder) {
  System system = {.a = read_matrix(folder, "A.mtx")};
  require(system.a != NULL, "no A.mtx", folder);
  system.gradient = read_matrix(folder, "G.mtx");
  system.curl = read_matrix(folder, "C.mtx");
  system.mass = read_matrix(folder, "M.mtx");
  read_columns(folder, "b.mtx", 1, &system.b);
  read_columns(folder, "b.mtx", 1, &system.x);
  read_columns(folder, "b.mtx", 1, &system.residual);
  if (system.gradient != NULL) {
    read_columns(folder, "coords.mtx", 3, system.coordinates);
  }
  return system;
}

static Preconditioner boomer_amg(int aggressive) {
  HYPRE_Solver amg;
  HYPRE_BoomerAMGCreate(&amg);
  HYPRE_BoomerAMGSetMaxIter(amg, 1);
  HYPRE_BoomerAMGSetTol(amg, 0);
  HYPRE_BoomerAMGSetCoarsenType(amg, HMIS);
  HYPRE_BoomerAMGSetAggNumLevels(amg, aggressive);
  HYPRE_BoomerAMGSetRelaxType(amg, L1_SYMMETRIC_GS);
  HYPRE_BoomerAMGSetStrongThreshold(amg, THRESHOLD);
  HYPRE_BoomerAMGSetInterpType(amg, EXTENDED_I);
  HYPRE_BoomerAMGSetPMaxElmts(amg, ENTRIES_PER_ROW);
  return (Preconditioner){amg, HYPRE_BoomerAMGSetup, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGDestroy};
}

static Preconditioner ams(const System *system, int cycle, int aggressive) {
  HYPRE_Solver ams;
  HYPRE_AMSCreate(&ams);
  HYPRE_AMSSetMaxIter(ams, 1);
  HYPRE_AMSSetTol(ams, 0);
  HYPRE_AMSSetPrintLevel(ams, 0);
  HYPRE_AMSSetCycleType(ams, cycle);
  HYPRE_AMSSetDiscreteGradient(ams, system->gradient);
  HYPRE_AMSSetCoordinateVectors(ams, system->coordinates[0], system->coordinates[1],
                                system->coordinates[2]);
  HYPRE_AMSSetSmoothingOptions(ams, AMS_L1_SYMMETRIC_GS, 1, 1, 1);
  HYPRE_AMSSetAlphaAMGOptions(ams, HMIS, aggressive, L1_SYMMETRIC_GS, THRESHOLD, EXTENDED_I,
                              ENTRIES_PER_ROW);
  HYPRE_AMSSetBetaAMGOptions(ams, HMIS, aggressive, L1_SYMMETRIC_GS, THRESHOLD, EXTENDED_I,
                             ENTRIES_PER_ROW);
  /* The coarsest matrices may be singular, which elimination would not survive. */
  HYPRE_AMSSetAlphaAMGCoarseRelaxType(ams, L1_SYMMETRIC_GS);
  HYPRE_AMSSetBetaAMGCoarseRelaxType(ams, L1_SYMMETRIC_GS);
  return (Preconditioner){ams, HYPRE_AMSSetup, HYPRE_AMSSolve, HYPRE_AMSDestroy};
}

static Preconditioner ads(const System *system, int cycle, int aggressive) {
  /* ADS takes only the AMS cycles above 10, of which this is the cheapest. */
  const int inner_cycle = 14;
  HYPRE_Solver ads;
  HYPRE_ADSCreate(&ads);
  HYPRE_ADSSetMaxIter(ads, 1);
  HYPRE_ADSSetTol(ads, 0);
  HYPRE_ADSSetPrintLevel(ads, 0);
  HYPRE_ADSSetCycleType(ads, cycle);
  HYPRE_ADSSetDiscreteCurl(ads, system->curl);
  HYPRE_ADSSetDiscreteGradient(ads, system->gradient);
  HYPRE_ADSSetCoordinateVectors(ads, system->coordinates[0], system->coordinates[1],
                                system->coordinates[2]);
  HYPRE_ADSSetSmoothingOptions(ads, AMS_L1_SYMMETRIC_GS, 1, 1, 1);
  HYPRE_ADSSetAMSOptions(ads, inner_cycle, HMIS, aggressive, L1_SYMMETRIC_GS, THRESHOLD, EXTENDED_I,
                         ENTRIES_PER_ROW);
  HYPRE_ADSSetAMGOptions(ads, HMIS, aggressive, L1_SYMMETRIC_GS, THRESHOLD, EXTENDED_I,
                         ENTRIES_PER_ROW);
  return (Preconditioner){ads, HYPRE_ADSSetup, HYPRE_ADSSolve, HYPRE_ADSDestroy};
}

static double time_when_all_arrive(void) {
  MPI_Barrier(MPI_COMM_WORLD);
  return MPI_Wtime();
}

static double relative_residual(const System *system) {
  double residual, load;
  HYPRE_ParVectorCopy(system->b, system->residual);
  HYPRE_ParCSRMatrixMatvec(-1, system->a, system->x, 1, system->residual);
  HYPRE_ParVectorInnerProd(system->residual, system->residual, &residual);
  HYPRE_ParVectorInnerProd(system->b, system->b, &load);
  return sqrt(residual / load);
}

static void solve(const System *system, int cycle, int aggressive) {
  HYPRE_ParVectorSetConstantValues(system->x, 0);
  double start = time_when_all_arrive();
  Preconditioner preconditioner = system->curl != NULL       ? ads(system, cycle, aggressive)
                                  : system->gradient != NULL ? ams(system, cycle, aggressive)
                                                             : boomer_amg(aggressive);
  HYPRE_Solver cg;
  HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
  HYPRE_ParCSRPCGSetTol(cg, TOLERANCE);
  HYPRE_ParCSRPCGSetTwoNorm(cg, 1);
  HYPRE_ParCSRPCGSetMaxIter(cg, MAX_ITERATIONS);
  /* Under jumps the running residual drifts from the true one, on which Cochain stops too. */
  HYPRE_PCGSetRecomputeResidual(cg, 1);
  HYPRE_ParCSRPCGSetPrecond(cg, preconditioner.solve, preconditioner.setup, preconditioner.solver);
  HYPRE_ParCSRPCGSetup(cg, system->a, system->b, system->x);
  double ready = time_when_all_arrive();
  HYPRE_ParCSRPCGSolve(cg, system->a, system->b, system->x);
  double end = time_when_all_arrive();

  HYPRE_Int iterations;
  HYPRE_ParCSRPCGGetNumIterations(cg, &iterations);
  double residual = relative_residual(system);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) {
    printf("{\"configuration\": \"%d,%d\", \"converged\": %s, \"iterations\": %d, ", cycle,
           aggressive, residual <= TOLERANCE ? "true" : "false", (int)iterations);
    printf("\"setupSeconds\": %.6f, \"solveSeconds\": %.6f}\n", ready - start, end - ready);
  }
  HYPRE_ParCSRPCGDestroy(cg);
  preconditioner.destroy(preconditioner.solver);
  HYPRE_ClearAllErrors();
}

static void find_modes(const System *system, int cycle, int aggressive) {
  double start = time_when_all_arrive();
  Preconditioner preconditioner = ams(system, cycle, aggressive);
  /* A has no mass term, so there is nothing to solve for on the gradients. */
  HYPRE_AMSSetBetaPoissonMatrix(preconditioner.solver, NULL);
  HYPRE_AMSSetup(preconditioner.solver, system->a, system->b, system->x);
  HYPRE_Solver ame;
  HYPRE_AMECreate(&ame);
  HYPRE_AMESetAMSSolver(ame, preconditioner.solver);
  HYPRE_AMESetMassMatrix(ame, system->mass);
  HYPRE_AMESetBlockSize(ame, MODES);
  HYPRE_AMESetMaxIter(ame, MAX_ITERATIONS);
  HYPRE_AMESetPrintLevel(ame, 0);
  HYPRE_AMESetup(ame);
  double ready = time_when_all_arrive();
  HYPRE_AMESolve(ame);
  double end = time_when_all_arrive();

  double *eigenvalues;
  HYPRE_AMEGetEigenvalues(ame, &eigenvalues);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) {
    printf("{\"configuration\": \"%d,%d\", \"eigenvalues\": [", cycle, aggressive);
    for (int i = 0; i < MODES; i++) {
      printf("%s%.15g", i == 0 ? "" : ", ", eigenvalues[i]);
    }
    printf("], \"setupSeconds\": %.6f, \"solveSeconds\": %.6f}\n", ready - start, end - ready);
  }
  HYPRE_AMEDestroy(ame);
  preconditioner.destroy(preconditioner.solver);
  HYPRE_ClearAllErrors();
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  HYPRE_Init();
  require(argc > 2, "hypre_solve FOLDER CYCLE,AGGRESSIVE_LEVELS...", "usage");
  System system = read_system(argv[1]);
  for (int i = 2; i < argc; i++) {
    int cycle, aggressive;
    require(sscanf(argv[i], "%d,%d", &cycle, &aggressive) == 2, "not CYCLE,AGGRESSIVE_LEVELS",
            argv[i]);
    (system.mass != NULL ? find_modes : solve)(&system, cycle, aggressive);
  }
  HYPRE_Finalize();
  MPI_Finalize();
  return 0;
}
