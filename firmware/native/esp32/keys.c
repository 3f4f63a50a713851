// Scans the key matrix between ticks, on the tick's core, so that it goes on whatever script is doing. It is in IRAM,
// because a wait for the flash would hold up the next tick.
#include "port.h"
#include "pulse.h"
#include "registers.h"

#define SWEEP_US 4000
// A row is chosen in one tick and reaches its pin in the next, or a frame later.
#define LEAST_ROW_TICKS 3
// The whole matrix must read the same this many times running.
#define STEADY_SWEEPS 3
// A held key may be jogging an axis, so it is let go when this many sweeps running disagree, or when the sweeps stop.
#define DOUBTFUL_SWEEPS 2
#define STALE_SWEEPS 25
#define QUEUE 64

typedef struct {
  uint32_t address, bit, inverted;
} Column;

static struct {
  Column columns[KEY_COLUMNS];
  int column_count, row_count;
  volatile uint32_t row_ticks;

  // A byte for each row. `stuck` keys have been down ever since the start.
  uint8_t seen[KEY_ROWS], down[KEY_ROWS], stuck[KEY_ROWS];
  int row, steady, doubtful, alone;
  uint32_t chosen_at;

  // Script reads these from the other core, and writes only `taken`.
  volatile int held;
  volatile uint32_t swept_at, given, taken;
  volatile uint8_t presses[QUEUE];
} keys;

bool keys_watch_column(int gpio, bool inverted) {
  if (gpio < 0 || gpio >= PORT_SHIFT_PIN || keys.column_count == KEY_COLUMNS || keys.row_ticks) return false;
  uint32_t bit = 1u << (gpio & 31);
  keys.columns[keys.column_count++] = (Column){gpio < 32 ? GPIO_IN_REG : GPIO_IN1_REG, bit, inverted ? bit : 0};
  return true;
}

void keys_start(int tick_us) {
  keys.row_count = port_row_count();
  if (!keys.row_count) return;
  for (int row = 0; row < KEY_ROWS; row++) keys.down[row] = keys.stuck[row] = 0xff;
  keys.held = keys.alone = NO_KEY;
  keys.chosen_at = port_choose_row(0);
  int ticks = SWEEP_US / tick_us / keys.row_count;
  keys.row_ticks = ticks > LEAST_ROW_TICKS ? ticks : LEAST_ROW_TICKS;
}

// Keys that come down together are a short circuit, or three real ones and the ghost that they make. None counts.
PORT_INLINE void accept(void) {
  int fresh = NO_KEY, fresh_count = 0, down_count = 0;
  for (int row = 0; row < keys.row_count; row++) {
    keys.stuck[row] &= keys.seen[row];
    for (int column = 0, bits = keys.seen[row] & ~keys.stuck[row]; bits >> column; column++) {
      if (!(bits >> column & 1)) continue;
      keys.alone = row * KEY_COLUMNS + column;
      down_count++;
      if (!(keys.down[row] >> column & 1)) fresh = keys.alone, fresh_count++;
    }
    keys.down[row] = keys.seen[row];
  }
  if (down_count != 1) keys.alone = NO_KEY;
  if (fresh_count != 1 || keys.given - keys.taken == QUEUE) return;
  keys.presses[keys.given % QUEUE] = (uint8_t)fresh;
  keys.given++;
}

PORT_INLINE void end_sweep(void) {
  if (keys.steady < STEADY_SWEEPS && ++keys.steady == STEADY_SWEEPS) accept();
  int differences = 0;
  for (int row = 0; row < keys.row_count; row++) differences |= keys.seen[row] ^ keys.down[row];
  if (!differences) keys.doubtful = 0;
  else if (keys.doubtful < DOUBTFUL_SWEEPS) keys.doubtful++;
  if (keys.doubtful == DOUBTFUL_SWEEPS) keys.alone = NO_KEY;
  keys.held = keys.alone;
}

PULSE_ISR void keys_scan(uint32_t ticks) {
  if (!keys.row_ticks || (int32_t)(ticks - keys.chosen_at) < (int32_t)keys.row_ticks) return;
  uint8_t bits = 0;
  for (int column = 0; column < keys.column_count; column++) {
    const Column *wire = &keys.columns[column];
    if ((REG_READ(wire->address) ^ wire->inverted) & wire->bit) bits |= 1 << column;
  }
  if (bits != keys.seen[keys.row]) keys.steady = 0;
  keys.seen[keys.row] = bits;
  if (++keys.row == keys.row_count) {
    keys.row = 0;
    end_sweep();
    keys.swept_at = ticks;
  }
  keys.chosen_at = port_choose_row(keys.row);
}

int keys_take(void) {
  if (keys.taken == keys.given) return NO_KEY;
  int key = keys.presses[keys.taken % QUEUE];
  keys.taken++;
  return key;
}

int keys_held(void) {
  int32_t stale_ticks = STALE_SWEEPS * keys.row_count * keys.row_ticks;
  return keys.row_ticks && (int32_t)(port_ticks() - keys.swept_at) < stale_ticks ? keys.held : NO_KEY;
}
