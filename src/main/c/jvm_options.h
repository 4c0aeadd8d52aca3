/* The flags that the embedded JVM starts with. */
#ifndef COCHAIN_JVM_OPTIONS_H
#define COCHAIN_JVM_OPTIONS_H

#include <jni.h>

#pragma GCC visibility push(hidden)

enum { MOST_OPTIONS = 256 };

typedef struct {
  JavaVMOption items[MOST_OPTIONS];
  int count;
  int is_incomplete;
} jvm_options;

/* share is the folder with the jar. */
void jvm_options_fill(jvm_options *options, const char *share, int processes_here);

void jvm_options_free(jvm_options *options);

#pragma GCC visibility pop

#endif
