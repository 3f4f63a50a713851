// The pulse engine's port to the virtual mill: ticks on demand, and motors that move by step and direction bits alone.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "pulse.h"
#include "wasm.h"

// All doubles, so that host/virtual/port.ts reads and writes it as one array.
static struct {
  double steps[PULSE_MOTORS];
  // Where the carriage is, in steps: up to `backlash` above the motor, which it is against after a move to plus.
  double carriage[PULSE_MOTORS];
  double backlash[PULSE_MOTORS];
  double lowest[PULSE_MOTORS];
  double highest[PULSE_MOTORS];
  double tickUs, directionSetupUs;
  double lastTickUs, lastStepUs;
  double directionViolations;
  double turns, turnsPerTick, countsPerTurn;
} port;

static uint32_t inputs, directions;
static double directionSettledUs[PULSE_MOTORS];

uint32_t pulse_port_inputs(void) { return inputs; }
int32_t pulse_port_encoder(void) { return (int32_t)(int64_t)floor(port.turns * port.countsPerTurn); }

// Ticks run between the script's turns, never during one.
void pulse_port_lock(void) {}
void pulse_port_unlock(void) {}

static void turn(uint32_t changed) {
  for (; changed; changed &= changed - 1)
    directionSettledUs[__builtin_ctz(changed)] = port.lastTickUs + port.tickUs / 2 + port.directionSetupUs;
}

static void step(uint32_t motors) {
  port.lastStepUs = port.lastTickUs;
  for (; motors; motors &= motors - 1) {
    int m = __builtin_ctz(motors);
    if (port.lastTickUs < directionSettledUs[m]) port.directionViolations++;
    if (directions >> m & 1) {
      double at = --port.steps[m];
      if (at < port.lowest[m]) port.lowest[m] = at;
      if (at + port.backlash[m] < port.carriage[m]) port.carriage[m] = at + port.backlash[m];
    } else {
      double at = ++port.steps[m];
      if (at > port.highest[m]) port.highest[m] = at;
      if (at > port.carriage[m]) port.carriage[m] = at;
    }
  }
}

EXPORT(port_state) void *port_state(void) { return &port; }

// Runs `ticks` ticks, or fewer: it stops after a tick that returns a bit of `stopOn`, and once `clearance` ticks have
// stepped, beyond which the inputs may no longer hold. Returns every bit that a tick returned.
EXPORT(port_run) uint32_t port_run(int32_t ticks, uint32_t active, int32_t clearance, uint32_t stopOn) {
  uint32_t seen = 0;
  inputs = active;
  while (ticks-- > 0 && clearance > 0 && !(seen & stopOn)) {
    port.lastTickUs += port.tickUs;
    port.turns += port.turnsPerTick;
    uint32_t tick = pulse_tick();
    uint32_t changed = PULSE_DIRECTIONS(tick) ^ directions;
    if (changed) turn(changed);
    // The step pins rise before the direction pins change, so a step in the same tick still goes the old way.
    if (PULSE_STEPS(tick)) {
      step(PULSE_STEPS(tick));
      clearance--;
    }
    directions ^= changed;
    seen |= tick;
  }
  return seen;
}

// The linker puts every static variable, the engine's included, between these two.
extern char __global_base[], __data_end[];

// Would a motor step within `ticks` if script did nothing more? Runs the engine ahead, then puts it back.
EXPORT(port_will_step) int port_will_step(int32_t ticks) {
  size_t size = __data_end - __global_base;
  char *saved = malloc(size);
  memcpy(saved, __global_base, size);
  int steps = PULSE_STEPS(port_run(ticks, inputs, 1, 0)) != 0;
  memcpy(__global_base, saved, size);
  free(saved);
  return steps;
}

// The lengths of the settings, of a segment and of the status, for firmware that runs on Node and has no binding.
EXPORT(port_words) int32_t port_words(int32_t array) {
  return (int32_t[]){PULSE_SETTINGS_WORDS, PULSE_SEGMENT_WORDS, PULSE_STATUS_WORDS}[array];
}
