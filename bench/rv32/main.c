// Runs the firmware bundle on XS and the pulse engine on a bare RV32IMAC under QEMU, and counts their instructions.
// It stands in for host/virtual: the same boot module calls host_call, and time passes as instructions are spent.
#include <stdio.h>

#include "pulse.h"
#include "script.h"

#define INSTRUCTIONS_PER_US 150
#define TICK_US 10
// From board/virtual/tasks.ts.
#define SOON -1
#define WAKE -2
// Answers to script: a keypad's, and undefined.
#define NO_KEY -1
#define NOTHING -2

enum { BOARD, FILES, CONSOLE, HARDWARE, IDLE_PORT, WRITER, LISTING, MACHINE_FILE, PROGRAM_FILE, PENDANT };
typedef struct {
  char *bytes;
  long size;
} File;

static File machine_file, program_file, requests;
static long requests_read;
static int running, ended, soon_waiting, wake_waiting, timer_count;
static struct {
  uint64_t interval_us, due_us;
} timers[8];
static uint64_t now_us, script_instructions, tick_instructions, ticks_counted;
static uint32_t worst_tick, longest_collection, reading_cost, turn_began;

static inline uint32_t instructions(void) {
  uint32_t count;
  __asm__ volatile(".option push\n.option arch, +zicsr\ncsrr %0, minstret\n.option pop" : "=r"(count)::"memory");
  return count;
}

uint32_t pulse_port_inputs(void) { return 0; }
int32_t pulse_port_encoder(void) { return 0; }
void pulse_port_lock(void) {}
void pulse_port_unlock(void) {}

_Noreturn void host_crash(const char *cause, const char *detail) {
  printf("the firmware crashed: %s %s\n", cause, detail);
  exit(1);
}

static File load(const char *name) {
  FILE *stream = fopen(name, "rb");
  if (!stream) host_crash("cannot read", name);
  fseek(stream, 0, SEEK_END);
  File file = {0, ftell(stream)};
  fseek(stream, 0, SEEK_SET);
  file.bytes = calloc(file.size + 1, 1);
  fread(file.bytes, 1, file.size, stream);
  fclose(stream);
  return file;
}

static void *address(Value value) { return (void *)(uintptr_t)value.address; }

static long copy(const File *file, Value into, long offset) {
  long count = file->size - offset < into.number ? file->size - offset : (long)into.number;
  if (count <= 0) return 0;
  memcpy(address(into), file->bytes + offset, count);
  return count;
}

static void hear(const char *bytes, int length) {
  char line[256];
  snprintf(line, sizeof line, "%.*s", length, bytes);
  if (strstr(line, "\"alarm\"") || strstr(line, "\"ok\":false")) host_crash("refused", line);
  if (strstr(line, "\"state\":\"running\"")) running = 1;
  if (strstr(line, "\"state\":\"idle\"")) ended = running;
}

static long answer(int object, const char *name, const Value *arguments) {
#define IS(text) (!strcmp(name, text))
  const File *file = object == MACHINE_FILE ? &machine_file : &program_file;
  if (object == PENDANT) return IS("display") || IS("keypad") ? PENDANT : IS("take") || IS("held") ? NO_KEY : NOTHING;
  if (IS("pendant")) return PENDANT;
  // The clock starts after the firmware has.
  if (IS("nowMs")) return turn_began ? (now_us + (instructions() - turn_began) / INSTRUCTIONS_PER_US) / 1000 : 0;
  if (IS("input") || IS("output")) return NOTHING;
  if (IS("read") && object == IDLE_PORT) return 0;
  if (IS("read") && object == CONSOLE) {
    long count = copy(&requests, arguments[0], requests_read);
    requests_read += count;
    return count;
  }
  if (IS("read")) return copy(file, arguments[0], arguments[1].number);
  if (IS("soon")) soon_waiting++;
  if (IS("size")) return file->size;
  if (IS("write") && object == CONSOLE) hear(address(arguments[0]), arguments[0].number);
  if (IS("write")) return arguments[0].number;
  if (IS("every")) timers[timer_count++].interval_us = 1000 * arguments[0].number;
  if (IS("open") && object == BOARD) return HARDWARE;
  if (IS("open") && !strcmp(address(arguments[0]), "machine.json")) return MACHINE_FILE;
  if (IS("open") && !strcmp(address(arguments[0]), "programs/part.nc")) return PROGRAM_FILE;
  if (IS("files") || IS("card")) return FILES;
  return IS("console") ? CONSOLE : IS("serial") ? IDLE_PORT : IS("create") ? WRITER : IS("list") ? LISTING : NOTHING;
}

void host_call(Value *values, int32_t count) {
  (void)count;
  long result = answer(values[0].number, address(values[1]), values + 2);
  values[0] = (Value){result == NOTHING ? UNDEFINED : NUMBER, result, 0};
}

// Ticks count while the axes step, taken as any step in the last millisecond.
static void tick(void) {
  static uint64_t stepped_us;
  uint32_t before = instructions();
  uint32_t bits = pulse_tick();
  uint32_t spent = instructions() - before - reading_cost;
  now_us += TICK_US;
  if (bits & PULSE_WAKE) wake_waiting = 1;
  if (PULSE_STEPS(bits)) stepped_us = now_us;
  if (spent > worst_tick) worst_tick = spent;
  if (!stepped_us || now_us - stepped_us > 1000) return;
  tick_instructions += spent;
  ticks_counted++;
}

static void turn(int32_t task) {
  static uint32_t owed;
  turn_began = instructions();
  script_turn(task);
  uint32_t spent = instructions() - turn_began;
  if (running) script_instructions += spent;
  for (owed += spent; owed >= TICK_US * INSTRUCTIONS_PER_US; owed -= TICK_US * INSTRUCTIONS_PER_US) tick();
}

static void time_collection(void) {
  uint32_t before = instructions();
  script_collect();
  uint32_t spent = instructions() - before;
  if (spent > longest_collection) longest_collection = spent;
}

int main(void) {
  uint32_t before = instructions();
  reading_cost = instructions() - before;
  machine_file = load("machine.json");
  program_file = load("part.nc");
  requests = load("requests.txt");
  script_start(load("boot.js").bytes, load("firmware.js").bytes);

  uint64_t started_us = 0, collect_us = 1000000;
  while (!ended) {
    if (!running) started_us = now_us;
    for (int i = 0; i < timer_count; i++) {
      if (timers[i].due_us > now_us) continue;
      timers[i].due_us = now_us + timers[i].interval_us;
      turn(i);
    }
    if (wake_waiting) wake_waiting = 0, turn(WAKE);
    if (soon_waiting) soon_waiting--, turn(SOON);
    else tick();
    // Rarely, so that the run's own collections stay nearly as many.
    if (now_us > collect_us) time_collection(), collect_us *= 4;
  }
  printf("{\"script\":%.0f,\"seconds\":%f,\"meanTick\":%f,\"worstTick\":%lu,\"collection\":%lu}\n",
         (double)script_instructions, (now_us - started_us) / 1e6, (double)tick_instructions / ticks_counted,
         worst_tick, longest_collection);
  exit(0);
}
