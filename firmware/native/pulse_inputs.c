// The inputs that cannot wait for script: emergency stop, limits, hold and door, and the probe and homing latch.
#include "pulse_private.h"

// Notes where the axes are as each awaited input changes, and brakes once the last (or any) of them has.
PULSE_INLINE void latch(Engine *e, uint32_t raw) {
  uint32_t now = ~(raw ^ e->latch_level) & e->latch_waiting;
  uint32_t tripped = now & e->latch_seen; // two ticks running, so that a spike is no touch
  e->latch_seen = now;
  if (!tripped) return;
  for (int i = 0; i < e->axis_count; i++) {
    const Axis *axis = &e->axes[i];
    uint32_t motors = tripped & (PULSE_PROBE | PULSE_TOOL_SETTER) ? 1u << i : tripped & axis->fitted;
    for (int motor = 0; motors; motor++, motors >>= 1)
      if (motors & 1) e->latched[motor] = pulse_steps(axis);
  }
  e->latch_done |= tripped;
  e->latch_waiting = e->latch_any ? 0 : e->latch_waiting & ~tripped;
  if (!e->latch_waiting) e->holding = true;
}

PULSE_ISR void pulse_sense(void) {
  Engine *e = &pulse_engine;
  uint32_t raw = pulse_port_inputs();
  if (e->latch_waiting) {
    latch(e, raw);
    if (--e->sense_left > 0) return;
  }
  e->sense_left = e->sense_ticks;

  // An input changes after three equal samples, about 0.1 ms apart.
  uint32_t steady = ~((raw ^ e->samples[0]) | (raw ^ e->samples[1]));
  uint32_t inputs = (e->inputs & ~steady) | (raw & steady);
  e->samples[1] = e->samples[0];
  e->samples[0] = raw;
  if (inputs != e->inputs) e->signals |= PULSE_WAKE;
  e->inputs = inputs;

  if (inputs & e->hold_mask) e->holding = true;
  uint32_t cause = inputs & (PULSE_EMERGENCY | e->limit_mask) & ~e->halted;
  if (cause) pulse_halt(cause);
}
