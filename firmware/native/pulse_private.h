// What the parts of the pulse engine share. motion/engine.ts mirrors the enumerations and the units.
//
// Time:      a slice is 32 ticks. Speeds change once a slice; a tick only adds and compares.
// Position:  1/4096 of a step. 32-bit positions wrap, and only their differences are used.
// Speed:     along the path; 2^30 is the machine's top speed. An acceleration is the change in one slice.
// Square:    speed * speed >> 30, in which braking distances add up.
// Length:    along the path; 2^16 is one slice at top speed.
#ifndef XSMILL_PULSE_PRIVATE_H
#define XSMILL_PULSE_PRIVATE_H

#include <stdbool.h>

#include "pulse.h"

#define SLICE_SHIFT 5
#define STEP_SHIFT 12
#define ONE_STEP (1 << STEP_SHIFT)
#define WHOLE (1 << 30)
#define MOST_SMOOTHING 256
#define ONE_SLICE (1 << 16)
// From a length to a speed times slices.
#define LENGTH_SHIFT 14

// The first three each have an override. A thread and a tap follow the spindle, and ignore a hold.
enum { KIND_RAPID, KIND_FEED, KIND_PER_REV, KIND_FIXED, KIND_THREAD, KIND_TAP };

// A segment as script writes it: a parabola (or a line), along which the speed changes evenly with time.
typedef struct {
  int32_t length, entry, exit;
  // What the axes can give along the path at rest. It fades to nothing at the square `curve`; 0 means straight.
  int32_t accel, curve;
  // The programmed speed, or the length a spindle turn for a thread or tap; and the most that the axes allow.
  int32_t feed, top;
  int32_t kind, serial, line;
  // Each axis is at start + (end - start) * s + bow * s * (s - 1), for s from 0 to 1.
  int32_t end[PULSE_AXES], bow[PULSE_AXES];
  // How far the spindle has turned past its zero when a thread starts, in 1/2^24 of a turn.
  int32_t start_angle;
} Plan;

typedef struct {
  Plan plan;
  int32_t duration; // 1/65536 of a slice
  int32_t ramp;     // (exit - entry) / (exit + entry)
  int64_t per_time; // 2^46 / duration
  int64_t fade;     // accel / curve
  // Braking all along the segment: entry square = (exit square + reserve) * keep.
  int32_t reserve, keep;
  // The highest entry square from which the tool can stop inside the ring.
  volatile int32_t safe;
  uint32_t ends_at; // planned time since the lane was cleared, in 1/256 of a slice
} Segment;

typedef struct {
  uint32_t index;
  int32_t time;
} Cursor;

// One path. A second lane lets the operator jog away while the program's path waits in the first.
typedef struct {
  Segment *ring;
  uint32_t mask;
  volatile uint32_t head;
  // Segments before this one may run as planned: the ring holds enough after them to stop in.
  volatile uint32_t covered;
  Cursor cursor;
  uint32_t start[PULSE_AXES]; // where the cursor's segment begins
  uint32_t planned_until;
  int32_t serial, line;
} Lane;

typedef struct {
  uint32_t phase; // the motor's position plus half a step, shifted up by SLICE_SHIFT; a step is a flip of one bit
  int32_t rate;
  uint32_t motors;
  int32_t resting; // slices left of the direction set-up time
  int64_t motor;   // where the motor will be when this slice ends
  uint32_t target; // where the path wants the carriage then
  uint32_t fitted; // the axis's motors, switched off or not
  // Limiting jerk: the motor follows the mean of the last targets, `lag` behind the newest.
  uint32_t previous;
  int32_t lag, window, remainder;
  // Backlash: the motor runs `slack` away from the carriage, 0 after a plus move and -lash after a minus move.
  int32_t lash, lash_accel, slack, slack_speed;
  uint32_t farthest;
  bool minus;
} Axis;

typedef struct {
  Axis axes[PULSE_AXES];
  int32_t axis_count, ticks_left, direction_slices;
  uint32_t directions, signals;

  Lane lanes[2], *lane;
  int32_t speed, overrides[KIND_FIXED], low_water, underruns;
  bool holding, starved, asked, moving;

  // How many slices the mean covers, how many until it has caught up, and the newest row of pulse_moved.
  int32_t smoothing, settling, newest;

  // Inputs
  int32_t sense_ticks, sense_left;
  uint32_t samples[2], inputs, limit_mask, hold_mask, halted;
  uint32_t latch_waiting, latch_level, latch_seen, latch_done;
  bool latch_any;
  int32_t latched[PULSE_MOTORS];

  // Spindle: angles are in 1/2^24 of a turn.
  int32_t counts_per_turn, last_count, count_in_turn, angle_rate, turned;
  uint32_t per_count, angle;
  int64_t gear_error; // how far the tool is behind the spindle
  bool geared;
} Engine;

extern Engine pulse_engine;
// How far each axis's target moved in each of the last slices.
extern int32_t pulse_moved[MOST_SMOOTHING][PULSE_AXES];

// Why pulses stopped, beside the input bits.
#define HALT_LOST_SYNC (1u << 15)

#define PULSE_INLINE static inline __attribute__((always_inline))

PULSE_INLINE int32_t pulse_clamp(int32_t value, int32_t low, int32_t high) {
  return value < low ? low : value > high ? high : value;
}
PULSE_INLINE int32_t pulse_square(int32_t speed) { return (int32_t)((int64_t)speed * speed >> 30); }
PULSE_INLINE Segment *pulse_segment(const Lane *lane, uint32_t index) { return &lane->ring[index & lane->mask]; }

// pulse.c
int32_t pulse_steps(const Axis *axis);
uint32_t pulse_root(uint32_t square);
void pulse_clear(Lane *lane);
void pulse_halt(uint32_t cause);

// pulse_ring.c
void pulse_retime(uint32_t index, int32_t entry, int32_t exit);
int32_t pulse_slack(const Lane *lane);

// pulse_governor.c
void pulse_govern(Lane *lane);

// pulse_gear.c
void pulse_track_spindle(void);
int32_t pulse_gear_speed(const Segment *segment, int32_t share);

// pulse_inputs.c
void pulse_sense(void);

#endif
