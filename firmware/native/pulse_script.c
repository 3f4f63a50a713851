// Script's settings, commands and status. motion/engine.ts mirrors the enumerations.
#include "pulse_private.h"

enum { SET_AXES, SET_SECOND_MOTORS, SET_DIRECTION_SLICES, SET_SENSE_TICKS, SET_LOW_WATER, SET_COUNTS_PER_TURN, SET_SMOOTHING };

enum {
  DO_HOLD,        // a: brake (1) or go on (0); b: brake even in a thread or a tap
  DO_CLEAR,       // drop this lane's path; at rest
  DO_LANE,        // a: the lane to fill and run; at rest
  DO_OVERRIDE,    // a: kind, b: factor times 65536
  DO_WATCH,       // a: limit inputs that halt, b: inputs that hold
  DO_LATCH,       // a: inputs to await (LATCH_ANY: the first is enough), b: their awaited levels
  DO_MOTORS,      // a: the motors that step
  DO_POSITION,    // a: axis, b: steps; at rest
  DO_BACKLASH,    // a: axis | acceleration << 8, b: steps
  DO_HALT,        // stop dead, as an emergency stop does
  DO_RECOVER,     // leave a halt
  DO_READ,        // a: segment, counted back from 1 for the newest; b: word of its plan, which is returned
  DO_RETIME,      // with such a count in the bits above the first 8; a: entry speed, b: exit speed
};
#define LATCH_ANY (1u << 16)

enum {
  IS_STEPS = 0,
  IS_LATCHED = IS_STEPS + PULSE_AXES,
  IS_MOVING = IS_LATCHED + PULSE_MOTORS,
  IS_HOLDING,
  IS_HALTED,
  IS_INPUTS,
  IS_LATCH_DONE,
  IS_QUEUED,
  IS_ROOM,
  IS_SLACK,
  IS_SERIAL,
  IS_LINE,
  IS_SPEED,
  IS_UNDERRUNS,
  IS_DIRECTIONS,
};
_Static_assert(IS_DIRECTIONS < PULSE_STATUS_WORDS, "the status outgrew its array");

static Segment program_ring[128], manual_ring[32];
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

void pulse_configure(const int32_t *settings) {
  Engine *e = &pulse_engine;
  pulse_port_lock();
  __builtin_memset(e, 0, sizeof(Engine));
  e->lanes[0].ring = program_ring;
  e->lanes[0].mask = COUNT(program_ring) - 1;
  e->lanes[1].ring = manual_ring;
  e->lanes[1].mask = COUNT(manual_ring) - 1;
  e->lane = e->lanes;
  uint32_t second = 1u << PULSE_AXES;
  for (int i = 0; i < PULSE_AXES; i++) {
    if (!(settings[SET_AXES] >> i & 1)) continue;
    e->axes[i].fitted = 1u << i;
    if (settings[SET_SECOND_MOTORS] >> i & 1 && second < 1u << PULSE_MOTORS) e->axes[i].fitted |= second, second <<= 1;
    e->axes[i].motors = e->axes[i].fitted;
    e->axis_count = i + 1;
  }
  for (int kind = 0; kind < KIND_FIXED; kind++) e->overrides[kind] = 1 << 16;
  e->direction_slices = settings[SET_DIRECTION_SLICES];
  e->sense_ticks = settings[SET_SENSE_TICKS];
  e->smoothing = pulse_clamp(settings[SET_SMOOTHING], 0, MOST_SMOOTHING);
  e->low_water = settings[SET_LOW_WATER];
  e->counts_per_turn = settings[SET_COUNTS_PER_TURN];
  if (e->counts_per_turn) e->per_count = UINT32_MAX / (uint32_t)e->counts_per_turn;
  pulse_port_unlock();
}

static void set_position(Axis *axis, int32_t steps) {
  axis->motor = (int64_t)steps * ONE_STEP + axis->slack;
  axis->target = axis->previous = axis->farthest = (uint32_t)steps << STEP_SHIFT;
}

// Returns 0 for what is refused.
static int32_t obey(Engine *e, int32_t command, uint32_t a, int32_t b) {
  switch (command) {
  case DO_HOLD:
    if (!a && e->inputs & e->hold_mask) return 0;
    e->holding = a;
    if (b) e->geared = false;
    return 1;
  case DO_CLEAR:
    if (e->moving) return 0;
    pulse_clear(e->lane);
    e->starved = e->geared = false;
    return 1;
  case DO_LANE:
    if (e->moving || a > 1) return 0;
    e->lane = &e->lanes[a];
    e->starved = e->geared = e->asked = false;
    return 1;
  case DO_OVERRIDE:
    if (a >= KIND_FIXED || b < 0) return 0;
    e->overrides[a] = b;
    return 1;
  case DO_WATCH:
    e->limit_mask = a;
    e->hold_mask = (uint32_t)b;
    return 1;
  case DO_LATCH:
    e->latch_any = a & LATCH_ANY;
    e->latch_waiting = a & ~LATCH_ANY;
    e->latch_level = (uint32_t)b;
    e->latch_seen = e->latch_done = 0;
    return 1;
  case DO_MOTORS:
    if (e->moving) return 0;
    for (int i = 0; i < PULSE_AXES; i++) e->axes[i].motors = e->axes[i].fitted & a;
    return 1;
  case DO_POSITION:
    if (e->moving || a >= PULSE_AXES) return 0;
    set_position(&e->axes[a], b);
    pulse_clear(e->lane);
    return 1;
  case DO_BACKLASH:
    if ((a & 0xFF) >= PULSE_AXES) return 0;
    e->axes[a & 0xFF].lash = b * ONE_STEP;
    e->axes[a & 0xFF].lash_accel = (int32_t)(a >> 8);
    return 1;
  case DO_HALT:
    pulse_halt(PULSE_EMERGENCY);
    return 1;
  case DO_RECOVER:
    if (e->moving || e->inputs & (PULSE_EMERGENCY | e->limit_mask)) return 0;
    pulse_clear(&e->lanes[0]);
    pulse_clear(&e->lanes[1]);
    e->halted = 0;
    return 1;
  case DO_READ:
    if ((uint32_t)b >= sizeof(Plan) / sizeof(int32_t)) return 0;
    return ((const int32_t *)&pulse_segment(e->lane, e->lane->head - a)->plan)[b];
  default:
    return 0;
  }
}

int32_t pulse_command(int32_t command, int32_t a, int32_t b) {
  Engine *e = &pulse_engine;
  if (!e->lane) return 0;
  if ((command & 0xFF) == DO_RETIME) {
    pulse_retime(e->lane->head - ((uint32_t)command >> 8), a, b);
    return 1;
  }
  // While it is halted, the tick leaves this alone.
  if (command == DO_RECOVER && e->halted) __builtin_memset(pulse_moved, 0, sizeof pulse_moved);
  pulse_port_lock();
  int32_t result = obey(e, command, (uint32_t)a, b);
  pulse_port_unlock();
  return result;
}

void pulse_status(int32_t *status) {
  const Engine *e = &pulse_engine;
  const Lane *lane = e->lane;
  if (!lane) return;
  pulse_port_lock();
  for (int i = 0; i < PULSE_AXES; i++) status[IS_STEPS + i] = pulse_steps(&e->axes[i]);
  for (int i = 0; i < PULSE_MOTORS; i++) status[IS_LATCHED + i] = e->latched[i];
  status[IS_MOVING] = e->moving;
  status[IS_HOLDING] = e->holding;
  status[IS_HALTED] = (int32_t)e->halted;
  status[IS_INPUTS] = (int32_t)e->inputs;
  status[IS_LATCH_DONE] = (int32_t)e->latch_done;
  status[IS_QUEUED] = (int32_t)(lane->head - lane->cursor.index);
  status[IS_ROOM] = (int32_t)(lane->mask + 1) - status[IS_QUEUED];
  status[IS_SLACK] = pulse_slack(lane);
  status[IS_SERIAL] = lane->serial;
  status[IS_LINE] = lane->line;
  status[IS_SPEED] = e->speed;
  status[IS_UNDERRUNS] = e->underruns;
  status[IS_DIRECTIONS] = (int32_t)PULSE_DIRECTIONS(e->directions);
  pulse_port_unlock();
}
