// What the parts of the virtual mill's XS host call in each other.
#ifndef XSMILL_SCRIPT_H
#define XSMILL_SCRIPT_H

#include "wasm.h"
#include "xsAll.h"

enum { UNDEFINED, NUMBER, BOOLEAN, STRING, BYTES, THROWN };
typedef struct {
  double kind, number, address;
} Value;

// The result replaces the first value. A string in it comes from malloc.
IMPORT(call) void host_call(Value *values, int32_t count);
// Throws in the host, which then drops this module.
IMPORT(crash) _Noreturn void host_crash(const char *cause, const char *detail);

// Preloads the two modules and runs the first one's default export; then runs one task of the event loop.
EXPORT(script_start) void script_start(char *bootSource, char *firmwareSource);
EXPORT(script_turn) void script_turn(int32_t task);
// A whole collection, for the benchmark to time.
void script_collect(void);

// Runs `work` as one job of the event loop. An exception that escapes it ends the firmware.
void script_run(txMachine *the, void (*work)(txMachine *the));

// Evaluates two ES modules, gives their default exports, and returns the machine that holds them, made read-only.
txMachine *preload(char *sources[2], txSlot defaults[2]);

// Makes the machine that runs preloaded code, in no more memory than the chip has.
txMachine *heap_clone(txMachine *preloaded);
// When the host has asked for it, collects garbage and notes what is left.
void heap_sample(txMachine *the);

// Starts metering; and lets the time pass that script has used, either `all` of it or only a good stretch.
void meter_start(txMachine *the);
void meter_tell(txMachine *the, int all);
// Set during a collection that only measures, and that the chip would not make.
extern int meter_paused;

// The script's one way to the simulated board: host(object, method, ...arguments).
void bridge_call(txMachine *the);

#endif
