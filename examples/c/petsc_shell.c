/* Cochain as a PCSHELL under PETSc's CG, for Poisson's equation on a cube. PETSc's options apply.
 *
 *   mpicc petsc_shell.c $(pkg-config --cflags --libs cochain petsc) -o petsc_shell
 *   mpirun -np 4 ./petsc_shell -ksp_monitor */
#include <cochain.h>
#include <petscksp.h>

#define CochainCall(call) \
  PetscCheck((call) == COCHAIN_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", cochain_message())

/* PETSc calls it again whenever the matrix has changed. */
static PetscErrorCode set_up(PC pc) {
  Mat a;
  MatInfo info;
  PetscInt first, end;
  int64_t *start, *column;
  double *value;
  cochain_solver *solver;
  PetscFunctionBeginUser;
  PetscCall(PCGetOperators(pc, NULL, &a));
  PetscCall(MatGetOwnershipRange(a, &first, &end));
  PetscCall(MatGetInfo(a, MAT_LOCAL, &info));
  size_t entries = (size_t)info.nz_used;
  PetscCall(PetscCalloc3(end - first + 1, &start, entries, &column, entries, &value));
  for (PetscInt row = first; row < end; row++) {
    PetscInt length;
    const PetscInt *columns;
    const PetscScalar *values;
    PetscCall(MatGetRow(a, row, &length, &columns, &values));
    int64_t at = start[row - first];
    for (PetscInt k = 0; k < length; k++, at++) {
      column[at] = columns[k];
      value[at] = values[k];
    }
    start[row - first + 1] = at;
    PetscCall(MatRestoreRow(a, row, &length, &columns, &values));
  }
  PetscCall(PCShellGetContext(pc, &solver));
  if (solver == NULL) {
    CochainCall(cochain_create(PetscObjectComm((PetscObject)pc), &solver));
    PetscCall(PCShellSetContext(pc, solver));
    /* For edges or faces, give the gradient, the curl and the coordinates here. */
    CochainCall(cochain_setup(solver, end - first, start, column, value, "auto"));
  } else {
    CochainCall(cochain_refresh(solver, end - first, start, column, value));
  }
  PetscCall(PetscFree3(start, column, value));
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(PC pc, Vec r, Vec z) {
  cochain_solver *solver;
  const PetscScalar *in;
  PetscScalar *out;
  PetscFunctionBeginUser;
  PetscCall(PCShellGetContext(pc, &solver));
  PetscCall(VecGetArrayRead(r, &in));
  PetscCall(VecGetArrayWrite(z, &out));
  CochainCall(cochain_apply(solver, in, out));
  PetscCall(VecRestoreArrayWrite(z, &out));
  PetscCall(VecRestoreArrayRead(r, &in));
  PetscFunctionReturn(0);
}

static PetscErrorCode destroy(PC pc) {
  cochain_solver *solver;
  PetscFunctionBeginUser;
  PetscCall(PCShellGetContext(pc, &solver));
  CochainCall(cochain_destroy(solver));
  PetscFunctionReturn(0);
}

/* The seven-point stencil on n^3 inner points. */
static PetscErrorCode assemble(PetscInt n, Mat *a) {
  PetscInt first, end;
  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n * n * n, n * n * n, 7,
                         NULL, 6, NULL, a));
  PetscCall(MatGetOwnershipRange(*a, &first, &end));
  for (PetscInt row = first; row < end; row++) {
    PetscCall(MatSetValue(*a, row, row, 6, INSERT_VALUES));
    for (PetscInt stride = 1; stride < n * n * n; stride *= n) {
      PetscInt place = row / stride % n;
      if (place > 0) PetscCall(MatSetValue(*a, row, row - stride, -1, INSERT_VALUES));
      if (place < n - 1) PetscCall(MatSetValue(*a, row, row + stride, -1, INSERT_VALUES));
    }
  }
  PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

/* Solves for a random solution, and prints how far the result is from it. */
static PetscErrorCode solve(KSP ksp, Mat a) {
  Vec exact, b, x;
  PetscInt iterations;
  PetscReal error;
  PetscFunctionBeginUser;
  PetscCall(MatCreateVecs(a, &exact, &b));
  PetscCall(VecDuplicate(exact, &x));
  PetscCall(VecSetRandom(exact, NULL));
  PetscCall(MatMult(a, exact, b));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall(VecAXPY(x, -1, exact));
  PetscCall(VecNorm(x, NORM_INFINITY, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d iterations, largest error %.1e\n", (int)iterations,
                        (double)error));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&x));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv) {
  Mat a;
  KSP ksp;
  PC pc;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(assemble(32, &a));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPSetOperators(ksp, a, a));
  PetscCall(KSPSetTolerances(ksp, 1e-10, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetName(pc, "Cochain"));
  PetscCall(PCShellSetSetUp(pc, set_up));
  PetscCall(PCShellSetApply(pc, apply));
  PetscCall(PCShellSetDestroy(pc, destroy));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(solve(ksp, a));
  PetscCall(MatShift(a, 0.1));
  PetscCall(solve(ksp, a));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&a));
  return PetscFinalize();
}
