/* The one JVM of a process, and the message of a thread's last failure. */
#ifndef COCHAIN_JVM_H
#define COCHAIN_JVM_H

#include <jni.h>

#pragma GCC visibility push(hidden)

enum { MESSAGE_LENGTH = 2048 };

extern _Thread_local char last_message[MESSAGE_LENGTH];

/* Sets the message, and returns the status. */
int fail_with(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Starts the JVM unless it runs, with a heap that suits so many processes on this host. */
int jvm_start(int processes_here);

/* The calling thread's way into the running JVM, or NULL with a message. */
JNIEnv *jvm_enter(void);

/* The class behind a solver, once the JVM runs. */
jclass jvm_solver_class(void);

#pragma GCC visibility pop

#endif
