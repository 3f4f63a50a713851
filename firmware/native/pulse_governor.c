// Moves along the ring, one slice at a time. Normally that replays the plan. For a hold, a lowered override or a ring
// that runs dry it plays the plan slower, so that the tool keeps to the path while it brakes.
#include "pulse_private.h"

// The share of the segment's time that has passed.
PULSE_INLINE int32_t elapsed(const Segment *segment, int32_t time) { return (int32_t)(time * segment->per_time >> 16); }

// The share of its length.
PULSE_INLINE int32_t travelled(const Segment *segment, int32_t time) {
  int32_t u = elapsed(segment, time);
  return u + (int32_t)(((int64_t)u * (u - WHOLE) >> 30) * segment->ramp >> 30);
}

static PULSE_ISR int32_t planned_speed(const Lane *lane, Cursor at) {
  if (at.index == lane->head) return 0;
  const Segment *segment = pulse_segment(lane, at.index);
  int32_t change = segment->plan.exit - segment->plan.entry;
  return segment->plan.entry + (int32_t)((int64_t)change * elapsed(segment, at.time) >> 30);
}

// What is left for speeding up or slowing down, once a curve has taken its share.
PULSE_INLINE int32_t available_accel(const Segment *segment, int32_t speed) {
  if (!segment->plan.curve) return segment->plan.accel;
  int32_t square = pulse_square(speed);
  return square >= segment->plan.curve ? 0 : segment->plan.accel - (int32_t)(square * segment->fade >> 30);
}

// How much planned time passes in one slice at this speed.
static PULSE_ISR int32_t pace(int32_t speed, int32_t planned) {
  uint32_t part = (uint32_t)(speed < 0 ? -speed : speed), all = (uint32_t)planned;
  int32_t time = speed ? ONE_SLICE : 0;
  if (part < all) {
    while (all >> 20) all >>= 4, part >>= 4;
    while (all >> 16) all >>= 1, part >>= 1;
    time = (int32_t)((part << 16) / all);
  }
  return speed < 0 ? -time : time;
}

static PULSE_ISR Cursor advance(const Lane *lane, int32_t time) {
  Cursor at = {lane->cursor.index, lane->cursor.time + time};
  if (at.time < 0) at.time = 0;
  while (at.index != lane->head && at.time >= pulse_segment(lane, at.index)->duration) {
    const Segment *done = pulse_segment(lane, at.index++);
    // Under a jerk limit the motors lag, and a stop lasts until they have reached it.
    at.time = pulse_engine.smoothing && !done->plan.exit ? 0 : at.time - done->duration;
  }
  if (at.index == lane->head) at.time = 0;
  return at;
}

// The speed after a slice of replaying the plan. If the tool overtook a retiming, the plan jumps, and the tool must not.
static PULSE_ISR int32_t replayed_speed(const Lane *lane, Cursor at) {
  for (uint32_t index = lane->cursor.index; index != at.index && index + 1 != lane->head; index++) {
    const Plan *left = &pulse_segment(lane, index)->plan;
    if (pulse_segment(lane, index + 1)->plan.entry - left->exit > left->accel) return left->exit;
  }
  return planned_speed(lane, at);
}

static PULSE_ISR bool can_stop(const Lane *lane, Cursor at, int32_t speed) {
  if (at.index == lane->head) return lane->covered == lane->head;
  if ((int32_t)(lane->covered - at.index) > 0) return true;
  const Segment *segment = pulse_segment(lane, at.index);
  int32_t after = at.index + 1 == lane->head ? 0 : pulse_segment(lane, at.index + 1)->safe;
  int32_t safe = segment->safe;
  return pulse_square(speed) <= safe + (int32_t)((int64_t)(after - safe) * travelled(segment, at.time) >> 30);
}

static PULSE_ISR int32_t wanted_speed(Engine *e, const Lane *lane, const Segment *segment) {
  int32_t kind = segment->plan.kind;
  // A hold waits for the end of a thread, but keeps one from starting.
  if (kind >= KIND_THREAD && (e->geared || !e->holding))
    return pulse_gear_speed(segment, travelled(segment, lane->cursor.time));
  e->geared = false;
  if (e->holding) return 0;
  if (kind == KIND_FIXED) return WHOLE;
  int64_t speed = (int64_t)segment->plan.feed * e->overrides[kind] >> 16;
  // A little above the plan's own rounding, so that an unchanged override leaves the plan alone.
  speed += speed >> 10;
  return speed > WHOLE ? WHOLE : (int32_t)speed;
}

static PULSE_ISR void move_to(Engine *e, Lane *lane, Cursor at) {
  for (; lane->cursor.index != at.index; lane->cursor.index++) {
    const Plan *done = &pulse_segment(lane, lane->cursor.index)->plan;
    for (int i = 0; i < e->axis_count; i++) lane->start[i] = (uint32_t)done->end[i];
    lane->serial = done->serial;
    lane->line = done->line;
  }
  lane->cursor.time = at.time;
  if (at.index == lane->head) {
    for (int i = 0; i < e->axis_count; i++) e->axes[i].target = lane->start[i];
    return;
  }
  const Segment *segment = pulse_segment(lane, at.index);
  int32_t s = travelled(segment, at.time);
  int32_t arch = (int32_t)((int64_t)s * (s - WHOLE) >> 30);
  for (int i = 0; i < e->axis_count; i++) {
    int32_t chord = (int32_t)((uint32_t)segment->plan.end[i] - lane->start[i]);
    e->axes[i].target = lane->start[i] + (uint32_t)(((int64_t)chord * s + (int64_t)segment->plan.bow[i] * arch) >> 30);
  }
  lane->serial = segment->plan.serial;
  lane->line = segment->plan.line;
}

PULSE_ISR void pulse_govern(Lane *lane) {
  Engine *e = &pulse_engine;
  if (lane->cursor.index == lane->head) {
    e->speed = 0;
    e->starved = e->geared = false;
    return;
  }
  if (e->settling && !e->speed && !lane->cursor.time) return;
  const Segment *segment = pulse_segment(lane, lane->cursor.index);
  int32_t planned = planned_speed(lane, lane->cursor);
  int32_t accel = available_accel(segment, e->speed);
  int32_t speed = pulse_clamp(wanted_speed(e, lane, segment), e->speed - accel, e->speed + accel);
  if (e->halted || lane->cursor.index == lane->head) return;
  int32_t time = pace(speed, planned);
  Cursor next = advance(lane, time);
  if (time == ONE_SLICE) speed = replayed_speed(lane, next);

  if (time > 0 && !can_stop(lane, next, speed)) {
    if (!e->starved && e->speed && !e->holding) e->underruns++;
    e->starved |= e->speed != 0;
    speed = e->speed > accel ? e->speed - accel : 0;
    time = pace(speed, planned);
    next = advance(lane, time);
    if (time == ONE_SLICE) speed = replayed_speed(lane, next);
  } else if ((int32_t)(lane->covered - next.index) > 0) e->starved = false;

  if (e->geared) e->gear_error -= ((int64_t)planned + planned_speed(lane, next)) * time >> 17;
  e->speed = speed;
  if (time) move_to(e, lane, next);
  if (!e->asked && pulse_slack(lane) < e->low_water) {
    e->asked = true;
    e->signals |= PULSE_WAKE;
  }
}
