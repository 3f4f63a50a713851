// Gears the path to the spindle's encoder, for threads and rigid taps.
#include "pulse_private.h"

#define TURN (1 << 24)

// A critically damped tracking loop (1/16 a slice) smooths the encoder's counts into an angle and a rate.
PULSE_ISR void pulse_track_spindle(void) {
  Engine *e = &pulse_engine;
  int32_t count = pulse_port_encoder();
  e->count_in_turn = (e->count_in_turn + (int16_t)((uint32_t)count - (uint32_t)e->last_count)) % e->counts_per_turn;
  if (e->count_in_turn < 0) e->count_in_turn += e->counts_per_turn;
  e->last_count = count;

  uint32_t measured = (uint32_t)e->count_in_turn * e->per_count >> 8;
  int32_t rate = e->angle_rate >> 8;
  int32_t error = (int32_t)((measured - e->angle - (uint32_t)rate) << 8) >> 8;
  e->turned = rate + (error >> 3);
  e->angle += (uint32_t)e->turned;
  e->angle_rate = pulse_clamp(e->angle_rate + error, -WHOLE, WHOLE);
}

// The speed that closes a gap: in proportion when near, and with half the acceleration left to spare when far.
static PULSE_ISR int32_t closing_speed(int64_t gap, int32_t accel) {
  int64_t distance = gap < 0 ? -gap : gap;
  int64_t square = (distance >> 16) * accel >> 14;
  int32_t speed = (int32_t)pulse_root(square > WHOLE / 4 ? WHOLE / 4 : (uint32_t)square) << 15;
  if (distance >> 4 < speed || !square) speed = (int32_t)(distance >> 4);
  return gap < 0 ? -speed : speed;
}

// `share` is how far along the segment the tool is. A negative pitch goes forward with a counter-clockwise spindle.
PULSE_ISR int32_t pulse_gear_speed(const Segment *segment, int32_t share) {
  Engine *e = &pulse_engine;
  const Plan *plan = &segment->plan;
  int32_t pitch = plan->feed < 0 ? -plan->feed : plan->feed;
  int64_t pitch_distance = (int64_t)pitch << LENGTH_SHIFT;
  int64_t spindle = (int64_t)(e->angle_rate >> 8) * plan->feed >> (24 - LENGTH_SHIFT);
  int32_t lead = spindle > WHOLE ? WHOLE : spindle < -WHOLE ? -WHOLE : (int32_t)spindle;

  if (!e->geared) {
    // Every pass starts at one spindle angle, enough whole turns from now for the axis to get up to speed.
    uint32_t to_go = ((uint32_t)plan->start_angle + (plan->feed < 0 ? e->angle : -e->angle)) & (TURN - 1);
    e->gear_error = -((int64_t)to_go * pitch >> (24 - LENGTH_SHIFT));
    e->geared = true;
  } else e->gear_error += (int64_t)e->turned * plan->feed >> (24 - LENGTH_SHIFT);

  int32_t speed = lead + closing_speed(e->gear_error, plan->accel);
  if (!e->speed && !share && speed > 4 * plan->accel && lead > 16 * plan->accel) {
    e->gear_error -= pitch_distance;
    return 0;
  }
  if (plan->kind == KIND_THREAD) return speed < 0 ? 0 : speed;

  // A tap also backs out along its one segment, and ends where it began.
  if (lead < 0 && e->gear_error < 0 && e->speed <= 0 && e->lane->cursor.time < ONE_SLICE / 256) {
    pulse_clear(e->lane);
    e->geared = false;
    return 0;
  }
  // A tap that ran off its segment's end would count as done while it is deep in the work.
  bool out_of_room = (int64_t)plan->length * (WHOLE - share) >> 30 < pitch / 4;
  if (e->gear_error > pitch_distance / 2 || out_of_room) pulse_halt(HALT_LOST_SYNC);
  int32_t out = closing_speed(-((int64_t)plan->length * share >> (30 - LENGTH_SHIFT)), plan->accel);
  return pulse_clamp(speed, out > -plan->top ? out : -plan->top, plan->top);
}
