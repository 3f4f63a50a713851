// Tells the host how much work script has done, so that the virtual clock can pay for it. Under the benchmark, which
// counts real instructions, XS has no meter and this does nothing.
#include "script.h"

#ifdef mxMetering

// Ticks run inside this call, but no script does.
IMPORT(spend) void host_spend(uint32_t bytecodes, int32_t collectedBytes);

// About 0.1 ms of the chip's time: less is not worth a call to the host, except at the end of a turn.
#define WORTH_TELLING 200
#define LOOP_INTERVAL 2000

static txU4 told;
static int32_t collectedBytes;
int meter_paused;

void meter_tell(txMachine *the, int all) {
  txU4 bytecodes = the->meterIndex - told;
  if (!the->meterInterval || (!all && bytecodes < WORTH_TELLING)) return;
  int32_t bytes = collectedBytes;
  told = the->meterIndex;
  collectedBytes = 0;
  host_spend(bytecodes, bytes);
  // The index has 32 bits, and XS stops calling back once it wraps.
  if (all) the->meterIndex = told = 0, the->meterCount = LOOP_INTERVAL;
}

static txBoolean in_loop(txMachine *the, txU4 index) {
  (void)index;
  meter_tell(the, 0);
  return 1;
}

// XS marks the witness once in every collection, whose work goes with the size of the heap.
static void on_mark(txMachine *the, void *data, void (*mark)(txMachine *, txSlot *)) {
  (void)data, (void)mark;
  if (!meter_paused) collectedBytes += the->maximumHeapCount * sizeof(txSlot);
}

static void no_destructor(void *data) { (void)data; }

void meter_start(txMachine *the) {
  static const txHostHooks hooks = {no_destructor, on_mark, NULL};
  static txSlot witness;
  fxNewHostObject(the, NULL);
  fxSetHostHooks(the, the->stack, &hooks);
  // XS calls no marker for an object without data.
  fxSetHostData(the, the->stack, &witness);
  mxPullSlot((&witness));
  fxRemember(the, &witness);
  fxBeginMetering(the, in_loop, LOOP_INTERVAL);
}

#else

int meter_paused;
void meter_tell(txMachine *the, int all) { (void)the, (void)all; }
void meter_start(txMachine *the) { (void)the; }

#endif
