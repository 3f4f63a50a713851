// Carries a call from script to host/virtual/xs.ts, and its result back.
#include "script.h"

#define MAX_ARGUMENTS 8

// From xsmc.h, which cannot be included beside xsAll.h.
extern txInteger _xsmcGetBuffer(txMachine *the, txSlot *slot, void **data, txUnsigned *count, txBoolean writable);

static Value to_value(txMachine *the, txSlot *slot) {
  void *data;
  txUnsigned length;
  switch (slot->kind) {
  case XS_UNDEFINED_KIND:
    return (Value){UNDEFINED, 0, 0};
  case XS_BOOLEAN_KIND:
    return (Value){BOOLEAN, slot->value.boolean, 0};
  case XS_STRING_KIND:
  case XS_STRING_X_KIND:
    return (Value){STRING, strlen(slot->value.string), (uintptr_t)slot->value.string};
  case XS_REFERENCE_KIND:
    _xsmcGetBuffer(the, slot, &data, &length, 0);
    return (Value){BYTES, length, (uintptr_t)data};
  default:
    return (Value){NUMBER, fxToNumber(the, slot), 0};
  }
}

void bridge_call(txMachine *the) {
  heap_sample(the);
  meter_tell(the, 0);
  Value values[MAX_ARGUMENTS];
  if (mxArgc > MAX_ARGUMENTS) mxRangeError("too many arguments for the host");
  for (int i = 0; i < mxArgc; i++) values[i] = to_value(the, mxArgv(i));
  host_call(values, mxArgc);

  Value result = values[0];
  if (result.kind == BOOLEAN) fxBoolean(the, mxResult, result.number != 0);
  if (result.kind == NUMBER) {
    // XS counts and indexes faster with an integer than with a double.
    if (fabs(result.number) <= INT32_MAX && result.number == floor(result.number)) fxInteger(the, mxResult, result.number);
    else fxNumber(the, mxResult, result.number);
  }
  if (result.kind == STRING || result.kind == THROWN) {
    char *text = (char *)(uintptr_t)result.address;
    fxCopyStringC(the, mxResult, text);
    free(text);
  }
  if (result.kind == THROWN) {
    mxException = *mxResult;
    fxJump(the);
  }
}
