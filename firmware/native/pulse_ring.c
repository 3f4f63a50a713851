// Script's end of the segment ring. Everything that needs a long division is done here, so that the tick has none.
#include "pulse_private.h"

_Static_assert(sizeof(Plan) <= PULSE_SEGMENT_WORDS * sizeof(int32_t), "a segment outgrew its array");

static int32_t at_most_whole(int64_t value) { return value > WHOLE ? WHOLE : (int32_t)value; }

static void set_timing(Segment *segment) {
  const Plan *plan = &segment->plan;
  int64_t sum = (int64_t)plan->entry + plan->exit;
  if (sum < 1) sum = 1;
  segment->duration = at_most_whole(((int64_t)plan->length << (LENGTH_SHIFT + 17)) / sum);
  if (segment->duration < 1) segment->duration = 1;
  segment->per_time = ((int64_t)1 << 46) / segment->duration;
  segment->ramp = (int32_t)((int64_t)(plan->exit - plan->entry) * WHOLE / sum);
}

// Braking gives v0² = v1² + 2·L·a, with a = accel·(1 - v0²/curve); solved for v0², that is (v1² + reserve)·keep.
static void set_braking(Segment *segment) {
  const Plan *plan = &segment->plan;
  int64_t reserve = (int64_t)plan->length * plan->accel >> (29 - LENGTH_SHIFT);
  // A sixteenth is held back, because the governor acts only once a slice.
  segment->reserve = at_most_whole(reserve - (reserve >> 4));
  segment->keep = WHOLE;
  segment->fade = 0;
  if (!plan->curve) return;
  segment->keep = (int32_t)((int64_t)plan->curve * WHOLE / ((int64_t)plan->curve + segment->reserve));
  segment->fade = (int64_t)plan->accel * WHOLE / plan->curve;
}

// Works back from a standstill at the ring's end, as far as `first`, until it meets a planned speed that is slow enough.
static void cover(Lane *lane, uint32_t first) {
  int32_t safe = 0;
  uint32_t index = lane->head;
  for (; index != first; index--) {
    Segment *segment = pulse_segment(lane, index - 1);
    if (safe >= pulse_square(segment->plan.exit)) break;
    safe = at_most_whole(((int64_t)safe + segment->reserve) * segment->keep >> 30);
    segment->safe = safe;
  }
  // The tick, on another core, must see the new squares first.
  __atomic_store_n(&lane->covered, index, __ATOMIC_RELEASE);
}

// Planned time, in 1/256 of a slice, until the tool would have to start braking for the ring's end.
PULSE_ISR int32_t pulse_slack(const Lane *lane) {
  uint32_t covered = lane->covered;
  if ((int32_t)(covered - lane->cursor.index) <= 0) return 0;
  const Segment *current = pulse_segment(lane, lane->cursor.index);
  int32_t after = (int32_t)(pulse_segment(lane, covered - 1)->ends_at - current->ends_at);
  return after + ((current->duration - lane->cursor.time) >> 8);
}

// Returns the slack, or -1 when there is no room.
int32_t pulse_push(const int32_t *words) {
  Engine *e = &pulse_engine;
  Lane *lane = e->lane;
  if (!lane || e->halted || lane->head - lane->cursor.index > lane->mask) return -1;
  Segment *segment = pulse_segment(lane, lane->head);
  __builtin_memcpy(&segment->plan, words, sizeof(Plan));
  set_timing(segment);
  set_braking(segment);
  segment->safe = 0;
  segment->ends_at = lane->planned_until += (uint32_t)segment->duration >> 8;

  pulse_port_lock();
  lane->head++;
  // What the tool has passed needs no cover, and its place in the ring may be in use again.
  if ((int32_t)(lane->covered - lane->cursor.index) < 0) lane->covered = lane->cursor.index;
  pulse_port_unlock();
  cover(lane, lane->covered);

  pulse_port_lock();
  int32_t slack = pulse_slack(lane);
  e->asked = false;
  pulse_port_unlock();
  return slack;
}

// Raises the speeds of a waiting segment. Script goes from the last to the first: the tool may then meet a plan that
// is faster than it is, which it ramps up to, but never one that is slower.
void pulse_retime(uint32_t index, int32_t entry, int32_t exit) {
  Lane *lane = pulse_engine.lane;
  Segment *segment = pulse_segment(lane, index);
  Segment faster = *segment;
  faster.plan.entry = entry;
  faster.plan.exit = exit;
  set_timing(&faster);

  pulse_port_lock();
  if ((int32_t)(index - lane->cursor.index) > 0) {
    segment->plan.entry = entry;
    segment->plan.exit = exit;
    segment->duration = faster.duration;
    segment->per_time = faster.per_time;
    segment->ramp = faster.ramp;
    pulse_segment(lane, index - 1)->ends_at = segment->ends_at - ((uint32_t)segment->duration >> 8);
  }
  uint32_t current = lane->cursor.index;
  pulse_port_unlock();
  cover(lane, current);
}
