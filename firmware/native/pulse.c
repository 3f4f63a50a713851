// The tick, and the slice that aims each motor at the path.
#include "pulse_private.h"

Engine pulse_engine;
int32_t pulse_moved[MOST_SMOOTHING][PULSE_AXES];

#define PHASE_STEP (1u << (STEP_SHIFT + SLICE_SHIFT))

PULSE_ISR uint32_t pulse_root(uint32_t square) {
  uint32_t root = 0;
  for (uint32_t bit = 1u << 15; bit; bit >>= 1)
    if ((root | bit) * (root | bit) <= square) root |= bit;
  return root;
}

PULSE_INLINE int64_t motor_now(const Axis *axis) {
  return axis->motor + (-axis->rate * pulse_engine.ticks_left >> SLICE_SHIFT);
}

// The carriage's position at this very tick.
PULSE_ISR int32_t pulse_steps(const Axis *axis) {
  return (int32_t)((motor_now(axis) - axis->slack + ONE_STEP / 2) >> STEP_SHIFT);
}

// Drops a lane's segments. Its next one starts from the step on which the axes stand.
PULSE_ISR void pulse_clear(Lane *lane) {
  lane->cursor.index = lane->covered = lane->head;
  lane->cursor.time = 0;
  for (int i = 0; i < PULSE_AXES; i++) lane->start[i] = (uint32_t)pulse_steps(&pulse_engine.axes[i]) << STEP_SHIFT;
}

// Stops dead. The count stays true to the pulses sent, but the motors may have slipped.
PULSE_ISR void pulse_halt(uint32_t cause) {
  Engine *e = &pulse_engine;
  for (int i = 0; i < e->axis_count; i++) {
    Axis *axis = &e->axes[i];
    axis->motor = motor_now(axis);
    axis->rate = axis->slack_speed = axis->lag = axis->window = axis->remainder = 0;
    axis->target = axis->previous = (uint32_t)(axis->motor - axis->slack);
  }
  e->speed = e->settling = 0;
  e->moving = e->geared = false;
  e->halted |= cause;
  e->signals |= PULSE_HALT | PULSE_WAKE;
}

// After a reversal, carries the motor across the screw's play on a ramp of its own.
PULSE_INLINE void take_up_backlash(Axis *axis, uint32_t target) {
  int32_t moved = (int32_t)(target - axis->farthest);
  int32_t onward = axis->minus ? -moved : moved;
  // A quarter of a step tells a reversal from rounding.
  if (onward < -ONE_STEP / 4) axis->minus = !axis->minus;
  if (onward > 0 || onward < -ONE_STEP / 4) axis->farthest = target;

  int32_t gap = (axis->minus ? -axis->lash : 0) - axis->slack;
  if (!gap && !axis->slack_speed) return;
  int32_t distance = gap < 0 ? -gap : gap;
  uint64_t square = (uint64_t)distance * (uint32_t)axis->lash_accel;
  int32_t most = (int32_t)pulse_root(square >> 32 ? UINT32_MAX : (uint32_t)square);
  int32_t goal = pulse_clamp(gap, -most, most);
  axis->slack_speed = pulse_clamp(goal, axis->slack_speed - axis->lash_accel, axis->slack_speed + axis->lash_accel);
  axis->slack += axis->slack_speed;
}

// Sets the rate that takes the motor to its target in one slice. What cannot be sent now stays owed.
PULSE_INLINE bool aim(Engine *e, Axis *axis) {
  uint32_t target = axis->target - (uint32_t)axis->lag;
  if (axis->lash) take_up_backlash(axis, target);
  int32_t owed = (int32_t)(target + (uint32_t)axis->slack - (uint32_t)axis->motor);
  uint32_t direction = axis->fitted << 8;
  if (owed && (owed < 0) != ((e->directions & direction) != 0)) {
    // An axis that turns round is all but still, so sitting out a slice costs no accuracy.
    e->directions ^= direction;
    axis->resting = e->direction_slices;
  }
  if (axis->resting) {
    axis->resting--;
    axis->rate = 0;
  } else axis->rate = pulse_clamp(owed, -(int32_t)PHASE_STEP, (int32_t)PHASE_STEP);
  axis->phase = ((uint32_t)axis->motor + ONE_STEP / 2) << SLICE_SHIFT;
  axis->motor += axis->rate;
  return owed || axis->slack_speed;
}

// A running mean, exact in the end because the remainder is carried. A thread or a tap must not lag, and passes it by.
PULSE_INLINE void smooth(Engine *e) {
  if (++e->newest == e->smoothing) e->newest = 0;
  if (e->settling) e->settling--;
  for (int i = 0; i < e->axis_count; i++) {
    Axis *axis = &e->axes[i];
    int32_t moved = e->geared ? 0 : (int32_t)(axis->target - axis->previous);
    if (moved) e->settling = e->smoothing;
    axis->previous = axis->target;
    axis->window += moved - pulse_moved[e->newest][i];
    pulse_moved[e->newest][i] = moved;
    axis->remainder += axis->window;
    axis->lag += moved - axis->remainder / e->smoothing;
    axis->remainder %= e->smoothing;
  }
}

static PULSE_ISR __attribute__((noinline)) void begin_slice(Engine *e) {
  if (e->counts_per_turn) pulse_track_spindle();
  if (!e->halted) pulse_govern(e->lane);
  if (!e->halted) {
    if (e->smoothing) smooth(e);
    bool moving = e->speed || e->geared || e->settling;
    for (int i = 0; i < e->axis_count; i++) moving |= aim(e, &e->axes[i]);
    if (e->moving && !moving) e->signals |= PULSE_WAKE;
    e->moving = moving;
  }
  e->ticks_left = 1 << SLICE_SHIFT;
}

PULSE_ISR uint32_t pulse_tick(void) {
  Engine *e = &pulse_engine;
  if (!e->axis_count) return 0;
  if (e->latch_waiting || --e->sense_left <= 0) pulse_sense();
  if (!e->ticks_left) begin_slice(e);
  e->ticks_left--;

  uint32_t out = e->directions | e->signals;
  e->signals = 0;
  if (!e->moving) return out;
  for (Axis *axis = e->axes, *last = axis + e->axis_count; axis < last; axis++) {
    uint32_t before = axis->phase;
    axis->phase = before + (uint32_t)axis->rate;
    if ((axis->phase ^ before) & PHASE_STEP) out |= axis->motors;
  }
  return out;
}
