#define _GNU_SOURCE
#include "jvm_options.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The host needs memory too, so this is less than the launcher takes. */
static const int HEAP_PERCENT = 50;
static const rlim_t LARGEST_JAVA_STACK = 1 << 30;

__attribute__((format(printf, 2, 3))) static void add(jvm_options *options, const char *format,
                                                      ...) {
  char *text = NULL;
  va_list arguments;
  va_start(arguments, format);
  if (options->count < MOST_OPTIONS && vasprintf(&text, format, arguments) >= 0) {
    options->items[options->count++] = (JavaVMOption){.optionString = text};
  } else {
    options->is_incomplete = 1;
  }
  va_end(arguments);
}

static void add_words(jvm_options *options, const char *text) {
  const char *blanks = " \t\r\n";
  for (text += strspn(text, blanks); *text != '\0'; text += strspn(text, blanks)) {
    int length = (int)strcspn(text, blanks);
    add(options, "%.*s", length, text);
    text += length;
  }
}

/* The launcher's flags for the compiler. They only save time, so the file may be missing. */
static void add_compiler_options(jvm_options *options, const char *share) {
  char line[PATH_MAX + 16];
  snprintf(line, sizeof line, "%s/jit.options", share);
  FILE *file = fopen(line, "r");
  if (file == NULL) return;
  while (fgets(line, sizeof line, file) != NULL) {
    if (line[0] != '#') add_words(options, line);
  }
  fclose(file);
}

/* The JVM would otherwise cut the main thread's stack to its own default of 1 MiB. */
static void keep_the_hosts_stack(jvm_options *options) {
  struct rlimit stack = {.rlim_cur = 8 << 20};
  getrlimit(RLIMIT_STACK, &stack);
  rlim_t bytes = stack.rlim_cur < LARGEST_JAVA_STACK ? stack.rlim_cur : LARGEST_JAVA_STACK;
  add(options, "-Xss%luk", (unsigned long)(bytes / 1024));
  add_words(options, "-XX:+UnlockExperimentalVMOptions -XX:+DisablePrimordialThreadGuardPages");
}

static int user_chose_a_collector(void) {
  const char *variables[] = {"COCHAIN_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"};
  const char *collectors[] = {"+UseParallelGC", "+UseG1GC", "+UseZGC", "+UseShenandoahGC"};
  for (size_t v = 0; v < sizeof variables / sizeof *variables; v++) {
    const char *text = getenv(variables[v]);
    for (size_t c = 0; text != NULL && c < sizeof collectors / sizeof *collectors; c++) {
      if (strstr(text, collectors[c]) != NULL) return 1;
    }
  }
  return 0;
}

void jvm_options_fill(jvm_options *options, const char *share, int processes_here) {
  *options = (jvm_options){.count = 0};
  add(options, "-Djava.class.path=%s/cochain.jar", share);
  /* -Xrs leaves Ctrl-C and its like to the host. */
  add_words(options, "-Xrs -XX:-UsePerfData --enable-native-access=ALL-UNNAMED");
  /* PETSc's thread-local data alone would fill the JVM's smaller stacks. */
  add_words(options, "-XX:+AdjustStackSizeForTLS");
  /* JNA would otherwise run ldconfig, and some networks do not survive a fork. */
  add_words(options, "-Djna.platform.library.path=");
  keep_the_hosts_stack(options);
  add_compiler_options(options, share);
  if (!user_chose_a_collector()) {
    add_words(options,
              "-XX:+UseSerialGC -Xmn12m -XX:MinHeapFreeRatio=15 -XX:PretenureSizeThreshold=200k");
  }
  /* Not %f, whose decimal mark follows the host's locale. */
  int thousandths = 1000 * HEAP_PERCENT / processes_here;
  add(options, "-XX:MaxRAMPercentage=%d.%03d", thousandths / 1000, thousandths % 1000);
  const char *users = getenv("COCHAIN_JAVA_OPTIONS");
  add_words(options, users == NULL ? "" : users);
}

void jvm_options_free(jvm_options *options) {
  while (options->count > 0) free(options->items[--options->count].optionString);
}
