// What the parts of the virtual mill's XS host call in each other.
#ifndef XSMILL_SCRIPT_H
#define XSMILL_SCRIPT_H

#include "wasm.h"
#include "xsAll.h"

// Runs `work` as one job of the event loop. An exception that escapes it ends the firmware.
void script_run(txMachine *the, void (*work)(txMachine *the));

// Evaluates two ES modules, gives their default exports, and returns the machine that holds them, made read-only.
txMachine *preload(char *sources[2], txSlot defaults[2]);

// Makes the machine that runs preloaded code, in no more memory than the chip has.
txMachine *heap_clone(txMachine *preloaded);
// When the host has asked for it, collects garbage and notes what is left.
void heap_sample(txMachine *the);

// The script's one way to the simulated board: host(object, method, ...arguments).
void bridge_call(txMachine *the);

#endif
