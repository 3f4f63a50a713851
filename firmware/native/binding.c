// The XS binding of the pulse engine's four calls, for XS 13.3 and XS 17.
// It reads XS's own records, because xsmcGetBuffer takes arrays of bytes only, and going through the `buffer`,
// `byteOffset` and `length` getters would cost three calls for every segment.
#include "xsAll.h"

#include "pulse.h"

// The words of the first argument. They move at the next allocation, so use them at once.
static int32_t *words(txMachine *the, txInteger count, txBoolean writable) {
  txSlot *array = mxArgc > 0 && mxArgv(0)->kind == XS_REFERENCE_KIND ? mxArgv(0)->value.reference->next : C_NULL;
  if (!array || array->kind != XS_TYPED_ARRAY_KIND || array->value.typedArray.dispatch->constructorID != _Int32Array)
    mxTypeError("the pulse engine takes an Int32Array");
  txSlot *view = array->next;
  txSlot *buffer = view->next;
  txSlot *bytes = buffer->value.reference->next;
  if (!bytes->value.arrayBuffer.address || fxGetDataViewSize(the, view, buffer) != count * (txInteger)sizeof(int32_t))
    mxRangeError("the pulse engine takes %d words here", (int)count);
  if (writable && (bytes->flag & XS_DONT_SET_FLAG)) mxTypeError("the pulse engine cannot write to a read-only array");
  return (int32_t *)(bytes->value.arrayBuffer.address + view->value.dataView.offset);
}

void xs_pulse_configure(txMachine *the) { pulse_configure(words(the, PULSE_SETTINGS_WORDS, 0)); }

void xs_pulse_push(txMachine *the) { fxInteger(the, mxResult, pulse_push(words(the, PULSE_SEGMENT_WORDS, 0))); }

void xs_pulse_command(txMachine *the) {
  if (mxArgc < 3) mxTypeError("a pulse engine command takes three integers");
  int32_t command = fxToInteger(the, mxArgv(0));
  int32_t a = fxToInteger(the, mxArgv(1));
  int32_t b = fxToInteger(the, mxArgv(2));
  fxInteger(the, mxResult, pulse_command(command, a, b));
}

void xs_pulse_status(txMachine *the) { pulse_status(words(the, PULSE_STATUS_WORDS, 1)); }
