// Gives XS the memory that it has on the chip, and measures how much of it is live.
#include "script.h"

// 128 KB of live data, and the room that XS leaves unused when it grows by the steps below.
// The benchmark starts with the sizes in manifest.json instead, so that it collects as often as a board does.
#ifndef FIRST_SLOTS
#define HEAP_BYTES (144 * 1024)
#define FIRST_SLOTS SLOT_STEP
#define FIRST_CHUNK_BYTES CHUNK_STEP
#else
#define HEAP_BYTES (FIRST_SLOTS * 16 + FIRST_CHUNK_BYTES + 2 * CHUNK_STEP)
#endif
#define SLOT_STEP 256
#define CHUNK_STEP 4096
#define STACK_SLOTS 1024

// As on the chip, chunks grow up and slots grow down in one block, and neither gives back what it has taken.
// Both are null while code is preloaded, which stands for flash and has no cap.
static char *low, *high;
static int measuring;
static int32_t peakBytes;

void *fxAllocateChunks(txMachine *the, txSize size) {
  if (!low) return malloc(size);
  if (size > high - low) fxAbort(the, XS_NOT_ENOUGH_MEMORY_EXIT);
  low += size;
  return low - size;
}

txSlot *fxAllocateSlots(txMachine *the, txSize count) {
  txSize size = count * sizeof(txSlot);
  if (!low || !the->stackBottom) return malloc(size);
  if (size > high - low) fxAbort(the, XS_NOT_ENOUGH_MEMORY_EXIT);
  return (txSlot *)(high -= size);
}

// A machine lasts as long as the module's memory.
void fxFreeChunks(txMachine *the, void *chunks) { (void)the, (void)chunks; }
void fxFreeSlots(txMachine *the, void *slots) { (void)the, (void)slots; }

txMachine *heap_clone(txMachine *preloaded) {
  txCreation creation = {
      .initialChunkSize = FIRST_CHUNK_BYTES,
      .incrementalChunkSize = CHUNK_STEP,
      .initialHeapCount = FIRST_SLOTS,
      .incrementalHeapCount = SLOT_STEP,
      .stackCount = STACK_SLOTS,
      .initialKeyCount = 64,
      .incrementalKeyCount = 64,
      .nameModulo = preloaded->nameModulo,
      .symbolModulo = preloaded->symbolModulo,
      .parserBufferSize = 1024,
      .parserTableModulo = 127,
  };
  low = malloc(HEAP_BYTES);
  high = low + HEAP_BYTES;
  return fxCloneMachine(&creation, preloaded, "xsmill", NULL);
}

void heap_sample(txMachine *the) {
  if (!measuring || !low) return;
  meter_paused = 1;
  fxCollectGarbage(the);
  meter_paused = 0;
  int32_t bytes = the->currentHeapCount * sizeof(txSlot) + the->currentChunksSize;
  if (bytes > peakBytes) peakBytes = bytes;
}

EXPORT(heap_measure) void heap_measure(void) { measuring = 1; }
EXPORT(heap_peak) int32_t heap_peak(void) { return peakBytes; }
