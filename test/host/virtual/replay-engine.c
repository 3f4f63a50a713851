// Stands in for the pulse engine, so that tests can put any pattern on the pins, a wrong one included.
// A segment is: the word to return, the ticks between repeats, and the number of repeats.
#include <string.h>

#include "pulse.h"

static int32_t queue[16][3], queued, waited, stopOn;
static uint32_t directions;

void pulse_configure(const int32_t *settings) { stopOn = settings[0]; }

int32_t pulse_push(const int32_t *segment) {
  memcpy(queue[queued], segment, sizeof queue[0]);
  return ++queued;
}

int32_t pulse_command(int32_t command, int32_t a, int32_t b) { return command * 100 + a * 10 + b; }

void pulse_status(int32_t *status) {
  status[0] = queued;
  status[1] = pulse_port_inputs();
  status[2] = pulse_port_encoder();
}

uint32_t pulse_tick(void) {
  uint32_t inputs = pulse_port_inputs();
  if (inputs & (stopOn | PULSE_EMERGENCY)) queued = waited = 0;
  if (inputs & PULSE_EMERGENCY) return directions | PULSE_HALT;
  if (!queued) return directions;
  directions = queue[0][0] & 0xFF00;
  if (++waited < queue[0][1]) return directions;
  waited = 0;
  uint32_t word = queue[0][0];
  if (--queue[0][2] > 0) return word;
  memmove(queue[0], queue[1], --queued * sizeof queue[0]);
  return queued ? word : word | PULSE_WAKE;
}
