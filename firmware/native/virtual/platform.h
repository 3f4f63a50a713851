// What XS asks of a platform, for WebAssembly. Changing this file recompiles all of XS.
#ifndef XSMILL_PLATFORM_H
#define XSMILL_PLATFORM_H

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#define mxUseDefaultMachinePlatform 1
#define mxUseDefaultBuildKeys 1
#define mxUseDefaultParseScript 1
#define mxUseDefaultSharedChunks 1
#define mxUseGCCAtomics 1
#define mxNoConsole 1
// Without it, a script that overflows its stack writes over the heap.
#define mxBoundsCheck 1
// XS 13.3 leaves an array's spare room uninitialised, and its collector reads that room if the array has a gap. XS 17 zeroes it.
#define mxNoArrayOverallocation 1

#define mxMachinePlatform \
  void *waiterCondition;  \
  void *waiterData;       \
  void *waiterLink;

#endif
