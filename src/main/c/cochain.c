/* Forwards each call to HostSolver.java, which checks the arguments so that all ranks agree. */
#define _GNU_SOURCE
#include "cochain.h"

#include <dlfcn.h>
#include <stdarg.h>
#include <stdlib.h>

#include "jvm.h"

/* Room for the references that one call makes. */
enum { LOCAL_REFERENCES = 8 };

/* A solver is a global reference to its Java object. */
static jobject object_of(cochain_solver *solver) { return (jobject)solver; }

static jlong address(const void *pointer) { return (jlong)(intptr_t)pointer; }

static int succeed(void) {
  last_message[0] = '\0';
  return COCHAIN_OK;
}

/* Turns the pending exception, if there is one, into a status and a message. */
static int outcome(JNIEnv *env) {
  jthrowable failure = (*env)->ExceptionOccurred(env);
  if (failure == NULL) return succeed();
  (*env)->ExceptionClear(env);
  jclass type = jvm_solver_class();
  jmethodID status_of =
      (*env)->GetStaticMethodID(env, type, "statusOf", "(Ljava/lang/Throwable;)I");
  jmethodID message_of = (*env)->GetStaticMethodID(env, type, "messageOf",
                                                   "(Ljava/lang/Throwable;)Ljava/lang/String;");
  int status = (*env)->CallStaticIntMethod(env, type, status_of, failure);
  jstring message = (*env)->ExceptionCheck(env)
                        ? NULL
                        : (*env)->CallStaticObjectMethod(env, type, message_of, failure);
  const char *text =
      (*env)->ExceptionCheck(env) ? NULL : (*env)->GetStringUTFChars(env, message, NULL);
  if (text == NULL) {
    (*env)->ExceptionClear(env);
    return fail_with(COCHAIN_OUT_OF_MEMORY, "out of memory");
  }
  fail_with(status, "%s", text);
  (*env)->ReleaseStringUTFChars(env, message, text);
  return status;
}

/* Calls a method without a result. Its arguments must have exactly the signature's types. */
static int call(cochain_solver *solver, const char *name, const char *signature, ...) {
  if (solver == NULL) return fail_with(COCHAIN_BAD_INPUT, "the solver is NULL");
  JNIEnv *env = jvm_enter();
  if (env == NULL) return COCHAIN_INTERNAL_ERROR;
  (*env)->PushLocalFrame(env, LOCAL_REFERENCES);
  jmethodID method = (*env)->GetMethodID(env, jvm_solver_class(), name, signature);
  if (method != NULL) {
    va_list arguments;
    va_start(arguments, signature);
    (*env)->CallVoidMethodV(env, object_of(solver), method, arguments);
    va_end(arguments);
  }
  int status = outcome(env);
  (*env)->PopLocalFrame(env, NULL);
  return status;
}

static int construct(jlong comm, const char *mpi_library, cochain_solver **solver) {
  JNIEnv *env = jvm_enter();
  if (env == NULL) return COCHAIN_INTERNAL_ERROR;
  (*env)->PushLocalFrame(env, LOCAL_REFERENCES);
  jclass type = jvm_solver_class();
  jmethodID constructor = (*env)->GetMethodID(env, type, "<init>", "(JJ)V");
  jobject object = constructor == NULL
                       ? NULL
                       : (*env)->NewObject(env, type, constructor, comm, address(mpi_library));
  int status = outcome(env);
  if (status == COCHAIN_OK) *solver = (cochain_solver *)(*env)->NewGlobalRef(env, object);
  (*env)->PopLocalFrame(env, NULL);
  return status;
}

/* The starter's count covers the whole job, of which comm may be a part. */
static int count_processes_here(MPI_Comm comm) {
  int count = 1;
  if (comm != MPI_COMM_NULL) {
    MPI_Comm here;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
    MPI_Comm_size(here, &count);
    MPI_Comm_free(&here);
  }
  const char *variables[] = {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS",
                             "SLURM_STEP_TASKS_PER_NODE"};
  for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
    const char *text = getenv(variables[i]);
    if (text != NULL && atoi(text) > count) count = atoi(text);
  }
  return count;
}

/* Gives all ranks the status and the message of the lowest one that failed. */
static int agree(MPI_Comm comm, int status) {
  int rank, size;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &size);
  int first = status == COCHAIN_OK ? size : rank;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
  if (first < size) {
    MPI_Bcast(&status, 1, MPI_INT, first, comm);
    MPI_Bcast(last_message, MESSAGE_LENGTH, MPI_CHAR, first, comm);
  }
  return status;
}

static int prepare(MPI_Comm comm, cochain_solver **solver) {
  int processes_here = count_processes_here(comm);
  if (solver == NULL) return fail_with(COCHAIN_BAD_INPUT, "the place for the solver is NULL");
  return jvm_start(processes_here);
}

static int require_mpi(cochain_solver **solver) {
  if (solver != NULL) *solver = NULL;
  int has_started, has_ended;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  return has_started && !has_ended
             ? COCHAIN_OK
             : fail_with(COCHAIN_BAD_INPUT,
                         "MPI is not running: call MPI_Init first, or use cochain_create_serial");
}

int cochain_create(MPI_Comm comm, cochain_solver **solver) {
  if (require_mpi(solver) != COCHAIN_OK) return COCHAIN_BAD_INPUT;
  if (comm == MPI_COMM_NULL) return fail_with(COCHAIN_BAD_INPUT, "the communicator is null");
  int status = prepare(comm, solver);
  Dl_info mpi = {.dli_fname = NULL};
  /* A profiler may define the plain names, but not this one. */
  if (status == COCHAIN_OK && dladdr(dlsym(RTLD_DEFAULT, "PMPI_Comm_rank"), &mpi) == 0) {
    status = fail_with(COCHAIN_BAD_INPUT, "MPI must be linked as a shared library");
  }
  status = agree(comm, status);
  return status == COCHAIN_OK ? construct((jlong)(intptr_t)comm, mpi.dli_fname, solver) : status;
}

int cochain_create_fortran(MPI_Fint comm, cochain_solver **solver) {
  return require_mpi(solver) == COCHAIN_OK ? cochain_create(MPI_Comm_f2c(comm), solver)
                                           : COCHAIN_BAD_INPUT;
}

int cochain_create_serial(cochain_solver **solver) {
  if (solver != NULL) *solver = NULL;
  int status = prepare(MPI_COMM_NULL, solver);
  return status == COCHAIN_OK ? construct(0, NULL, solver) : status;
}

int cochain_set_gradient(cochain_solver *solver, int64_t local_edges, int64_t vertices,
                         const int64_t *start, const int64_t *column, const double *value) {
  return call(solver, "setGradient", "(JJJJJ)V", local_edges, vertices, address(start),
              address(column), address(value));
}

int cochain_set_curl(cochain_solver *solver, int64_t local_faces, int64_t edges,
                     const int64_t *start, const int64_t *column, const double *value) {
  return call(solver, "setCurl", "(JJJJJ)V", local_faces, edges, address(start), address(column),
              address(value));
}

int cochain_set_interpolation(cochain_solver *solver, int64_t local_rows, int64_t columns,
                              const int64_t *start, const int64_t *column, const double *value) {
  return call(solver, "setInterpolation", "(JJJJJ)V", local_rows, columns, address(start),
              address(column), address(value));
}

int cochain_set_edge_interpolation(cochain_solver *solver, int64_t local_rows, int64_t columns,
                                   const int64_t *start, const int64_t *column,
                                   const double *value) {
  return call(solver, "setEdgeInterpolation", "(JJJJJ)V", local_rows, columns, address(start),
              address(column), address(value));
}

int cochain_set_coordinates(cochain_solver *solver, int64_t local_points, int dimension,
                            const double *coordinates) {
  return call(solver, "setCoordinates", "(JJJ)V", local_points, (jlong)dimension,
              address(coordinates));
}

int cochain_set_krylov(cochain_solver *solver, const char *method) {
  return call(solver, "setKrylov", "(J)V", address(method));
}

int cochain_setup(cochain_solver *solver, int64_t local_rows, const int64_t *start,
                  const int64_t *column, const double *value, const char *pc) {
  return call(solver, "setup", "(JJJJJ)V", local_rows, address(start), address(column),
              address(value), address(pc));
}

int cochain_refresh(cochain_solver *solver, int64_t local_rows, const int64_t *start,
                    const int64_t *column, const double *value) {
  return call(solver, "refresh", "(JJJJ)V", local_rows, address(start), address(column),
              address(value));
}

int cochain_apply(cochain_solver *solver, const double *r, double *z) {
  return call(solver, "apply", "(JJ)V", address(r), address(z));
}

int cochain_solve(cochain_solver *solver, const double *b, double *x, double rtol,
                  int max_iterations, int *iterations, double *relative_residual) {
  return call(solver, "solve", "(JJDJJJ)V", address(b), address(x), rtol, (jlong)max_iterations,
              address(iterations), address(relative_residual));
}

int cochain_destroy(cochain_solver *solver) {
  if (solver == NULL) return succeed();
  int status = call(solver, "destroy", "()V");
  JNIEnv *env = jvm_enter();
  if (env != NULL) (*env)->DeleteGlobalRef(env, object_of(solver));
  return status;
}

const char *cochain_message(void) { return last_message; }
