// Runs the firmware on XS, a turn of the event loop at a time, and tells the host why it died.
#include "script.h"

// From ../binding.c, ../words.c and ../chord.c, which the ESP32 uses too.
extern void xs_pulse_configure(txMachine *), xs_pulse_push(txMachine *), xs_pulse_command(txMachine *),
    xs_pulse_status(txMachine *), xs_scan_words(txMachine *), xs_grow_chord(txMachine *);

static txMachine *machine;
static txSlot defaults[2];
static int32_t nextTask;
static int jobsWaiting;

static const char *describe_exception(txMachine *the) {
  mxPush(mxException);
  if (mxIsReference(the->stack) && the->stack->value.reference->next &&
      the->stack->value.reference->next->kind == XS_ERROR_KIND)
    mxGetID(mxID(_stack));
  return fxToString(the, the->stack);
}

void fxAbort(txMachine *the, int status) {
  static int aborting;
  if (status == XS_NOT_ENOUGH_MEMORY_EXIT || status == XS_NO_MORE_KEYS_EXIT) host_crash("memory", "");
  if (status == XS_STACK_OVERFLOW_EXIT) host_crash("stack", "");
  int thrown = status == XS_UNHANDLED_EXCEPTION_EXIT || status == XS_UNHANDLED_REJECTION_EXIT;
  host_crash("exception", thrown && !aborting++ ? describe_exception(the) : "XS gave no reason");
}

void fxQueuePromiseJobs(txMachine *the) {
  (void)the;
  jobsWaiting = 1;
}

void script_run(txMachine *the, void (*work)(txMachine *the)) {
  fxBeginHost(the);
  mxTry(the) {
    work(the);
    while (jobsWaiting) {
      jobsWaiting = 0;
      fxRunPromiseJobs(the);
    }
    fxCheckUnhandledRejections(the, 1);
  }
  mxCatch(the) { fxAbort(the, XS_UNHANDLED_EXCEPTION_EXIT); }
  fxEndHost(the);
  heap_sample(the);
  meter_tell(the, 1);
}

// Holds the function that boot returned, which runs a task.
static txSlot runTask;

// The engine runs on for as long as script has worked before it hears from script again.
static void push(txMachine *the) { meter_tell(the, 0), xs_pulse_push(the); }
static void command(txMachine *the) { meter_tell(the, 0), xs_pulse_command(the); }
static void status(txMachine *the) { meter_tell(the, 0), xs_pulse_status(the); }

static void boot(txMachine *the) {
  txCallback natives[] = {bridge_call, xs_pulse_configure, push, command, status, xs_scan_words, xs_grow_chord};
  int count = sizeof natives / sizeof *natives;
  meter_start(the);
  mxPushUndefined();
  mxPush(defaults[0]);
  mxCall();
  mxPush(defaults[1]);
  for (int i = 0; i < count; i++) fxNewHostFunction(the, natives[i], 0, XS_NO_ID, XS_NO_ID);
  mxRunCount(1 + count);
  mxPullSlot((&runTask));
  fxRemember(the, &runTask);
}

static void run_task(txMachine *the) {
  mxPushUndefined();
  mxPush(runTask);
  mxCall();
  mxPushInteger(nextTask);
  mxRunCount(1);
  mxPop();
}

void script_start(char *bootSource, char *firmwareSource) {
  char *sources[] = {bootSource, firmwareSource};
  machine = heap_clone(preload(sources, defaults));
  script_run(machine, boot);
}

void script_collect(void) { fxCollectGarbage(machine); }

void script_turn(int32_t task) {
  nextTask = task;
  script_run(machine, run_task);
}
