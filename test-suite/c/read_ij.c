/* Reads A, b and x with hypre's own IJ readers, and prints |b - A x| / |b|. */
#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_mv.h>
#include <math.h>
#include <stdio.h>

static HYPRE_ParVector read_vector(const char *prefix) {
  HYPRE_IJVector vector;
  void *object;
  HYPRE_IJVectorRead(prefix, MPI_COMM_WORLD, HYPRE_PARCSR, &vector);
  HYPRE_IJVectorGetObject(vector, &object);
  return object;
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  HYPRE_Init();
  HYPRE_IJMatrix matrix;
  void *a;
  HYPRE_IJMatrixRead(argv[1], MPI_COMM_WORLD, HYPRE_PARCSR, &matrix);
  HYPRE_IJMatrixGetObject(matrix, &a);
  HYPRE_ParVector b = read_vector(argv[2]), x = read_vector(argv[3]);
  double before, after;
  HYPRE_ParVectorInnerProd(b, b, &before);
  HYPRE_ParCSRMatrixMatvec(-1, a, x, 1, b);
  HYPRE_ParVectorInnerProd(b, b, &after);
  printf("%e\n", sqrt(after / before));
  int status = HYPRE_GetError();
  MPI_Finalize();
  return status;
}
