#define _GNU_SOURCE
#include "jvm.h"

#include <dlfcn.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cochain.h"
#include "jvm_options.h"

_Thread_local char last_message[MESSAGE_LENGTH];

/* The JVM raises these in normal running, and passes those that are not its own to the handler that
 * it found. */
static const int JVM_SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
enum { SIGNAL_COUNT = sizeof JVM_SIGNALS / sizeof *JVM_SIGNALS };

/* JNI allows a process one JVM, once. These are set under the lock, and then only read. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static JavaVM *jvm;
static jclass solver_class;
static struct sigaction jvm_handlers[SIGNAL_COUNT];
static pthread_key_t attachment;

int fail_with(int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(last_message, sizeof last_message, format, arguments);
  va_end(arguments);
  return status;
}

/* The folder with the jar, which lies at a fixed place relative to this library. */
static int find_share(char share[PATH_MAX]) {
  Dl_info self;
  char library[PATH_MAX];
  char jar[PATH_MAX + 16];
  if (dladdr(&jvm, &self) == 0 || realpath(self.dli_fname, library) == NULL) {
    return fail_with(COCHAIN_NO_JAVA, "libcochain cannot find its own file");
  }
  *strrchr(library, '/') = '\0';
  int length = snprintf(share, PATH_MAX, "%s/%s", library, COCHAIN_SHARE_FROM_LIB);
  snprintf(jar, sizeof jar, "%s/cochain.jar", share);
  return length < PATH_MAX && access(jar, R_OK) == 0
             ? COCHAIN_OK
             : fail_with(COCHAIN_NO_JAVA,
                         "cannot read %s: install the library with 'cmake --install'", jar);
}

static void *open_libjvm(void) {
  const char *home = getenv("JAVA_HOME");
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/lib/server/libjvm.so",
           home != NULL && *home != '\0' ? home : COCHAIN_JAVA_HOME);
  void *library = dlopen("libjvm.so", RTLD_NOW | RTLD_NOLOAD);
  if (library == NULL) library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
  if (library == NULL) {
    fail_with(COCHAIN_NO_JAVA,
              "cannot load Java (%s): set JAVA_HOME to Java 17 or later (Debian: default-jdk)",
              dlerror());
  }
  return library;
}

static int create_jvm(void *library, const char *share, int processes_here) {
  jint (*create)(JavaVM **, void **, void *);
  *(void **)&create = dlsym(library, "JNI_CreateJavaVM");
  jvm_options options;
  jvm_options_fill(&options, share, processes_here);
  JavaVMInitArgs arguments = {
      .version = JNI_VERSION_10, .nOptions = options.count, .options = options.items};
  /* The JVM adopts the environment's locale, which would change how the host prints numbers. */
  char *locale = strdup(setlocale(LC_ALL, NULL));
  void *env;
  JavaVM *created;
  jint status = options.is_incomplete ? JNI_EINVAL : create(&created, &env, &arguments);
  setlocale(LC_ALL, locale);
  free(locale);
  jvm_options_free(&options);
  if (status != JNI_OK) {
    return fail_with(COCHAIN_NO_JAVA,
                     "the JVM did not start (JNI error %d): it must be Java 17 or later, and "
                     "accept COCHAIN_JAVA_OPTIONS",
                     (int)status);
  }
  jvm = created;
  pthread_setspecific(attachment, jvm);
  return COCHAIN_OK;
}

static void detach(void *attached) {
  JavaVM *from = attached;
  (*from)->DetachCurrentThread(from);
}

/* A process may have a JVM of its own already. */
static int find_or_create_jvm(int processes_here) {
  char share[PATH_MAX];
  void *library = find_share(share) == COCHAIN_OK ? open_libjvm() : NULL;
  if (library == NULL) return COCHAIN_NO_JAVA;
  jint (*list)(JavaVM **, jsize, jsize *);
  *(void **)&list = dlsym(library, "JNI_GetCreatedJavaVMs");
  jsize running = 0;
  list(&jvm, 1, &running);
  pthread_key_create(&attachment, detach);
  if (running == 0 && create_jvm(library, share, processes_here) != COCHAIN_OK) {
    pthread_key_delete(attachment);
    return COCHAIN_NO_JAVA;
  }
  for (int i = 0; i < SIGNAL_COUNT; i++) sigaction(JVM_SIGNALS[i], NULL, &jvm_handlers[i]);
  return COCHAIN_OK;
}

static int load_solver_class(void) {
  JNIEnv *env = jvm_enter();
  if (env == NULL) return COCHAIN_NO_JAVA;
  jclass found = (*env)->FindClass(env, "org/cochain/internal/capi/HostSolver");
  if (found == NULL) {
    (*env)->ExceptionClear(env);
    return fail_with(COCHAIN_NO_JAVA,
                     "the JVM cannot load Cochain: it must be Java 17 or later, and one that the "
                     "host started needs cochain.jar on its class path");
  }
  solver_class = (*env)->NewGlobalRef(env, found);
  (*env)->DeleteLocalRef(env, found);
  return COCHAIN_OK;
}

int jvm_start(int processes_here) {
  pthread_mutex_lock(&lock);
  int status = jvm == NULL ? find_or_create_jvm(processes_here) : COCHAIN_OK;
  if (status == COCHAIN_OK && solver_class == NULL) status = load_solver_class();
  pthread_mutex_unlock(&lock);
  return status;
}

JNIEnv *jvm_enter(void) {
  /* PETSc and others replace handlers as they start and end, which the JVM would not survive. */
  for (int i = 0; i < SIGNAL_COUNT; i++) sigaction(JVM_SIGNALS[i], &jvm_handlers[i], NULL);
  void *env;
  if ((*jvm)->GetEnv(jvm, &env, JNI_VERSION_10) == JNI_OK) return env;
  if ((*jvm)->AttachCurrentThreadAsDaemon(jvm, &env, NULL) != JNI_OK) {
    fail_with(COCHAIN_INTERNAL_ERROR, "this thread cannot enter the JVM");
    return NULL;
  }
  pthread_setspecific(attachment, jvm);
  return env;
}

jclass jvm_solver_class(void) { return solver_class; }
