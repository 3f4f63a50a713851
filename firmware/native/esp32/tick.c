// The tick interrupt. While it runs it is the only writer of the outputs: script leaves its wishes here, under the lock.
#include "esp_cpu.h"
#include "freertos/FreeRTOS.h"

#include "port.h"
#include "pulse.h"
#include "registers.h"

// A comparator that is set to a moment already past stays silent for 18 seconds.
#define ARMING_CYCLES 64
// One interrupt runs at most this many ticks, and never catches up by more.
#define MOST_TICKS_AT_ONCE 4
#define COUNTER_POLL_TICKS 32
#define MOST_INPUTS 24

typedef struct {
  uint32_t low, high, bit;
} Input;

typedef struct {
  uint32_t address;
  volatile uint32_t total;
} Counter;

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

static struct {
  // Fixed before the first tick.
  uint32_t tick_cycles, pulse_cycles;
  Pins outputs, inverted, off_at_halt;
  Pins by_nibble[4][16]; // the pins for each four of a tick's sixteen step and direction bits
  Input inputs[MOST_INPUTS];
  int input_count;
  Pins watched, inverted_inputs;
  int pwm_pin;
  Pins rows[KEY_ROWS];
  int row_count;

  // Shared with script.
  Pins wanted;
  uint32_t pwm_source;
  bool pwm_wanted, halt_untold;
  volatile bool changed, wake, frozen, busy;
  volatile int row;
  volatile uint32_t ticks, tripped;
  Counter counters[COUNTERS];

  // The tick's own.
  uint32_t due, lowered_at, next, directions;
  uint32_t active_low, active_high, input_bits;
  Pins switched, rest, driven;
} port;

PORT_INLINE Pins either(Pins a, Pins b) { return (Pins){a.low | b.low, a.high | b.high, a.shift | b.shift}; }
PORT_INLINE Pins without(Pins a, Pins b) { return (Pins){a.low & ~b.low, a.high & ~b.high, a.shift & ~b.shift}; }
PORT_INLINE Pins flipped(Pins a, Pins b) { return (Pins){a.low ^ b.low, a.high ^ b.high, a.shift ^ b.shift}; }
PORT_INLINE bool overlap(Pins a, Pins b) { return (a.low & b.low) | (a.high & b.high) | (a.shift & b.shift); }

static Pins only(int pin) {
  if (pin < 0 || pin >= PORT_PINS) return (Pins){0, 0, 0};
  if (pin >= PORT_SHIFT_PIN) return (Pins){0, 0, FRAME_BIT(pin - PORT_SHIFT_PIN)};
  return pin < 32 ? (Pins){1u << pin, 0, 0} : (Pins){0, 1u << (pin - 32), 0};
}

bool port_claim_output(int pin, bool inverted, int role) {
  Pins pins = only(pin);
  if (pin < 0 || pin >= PORT_PINS || role < 0 || role > ROLE_ROW || port.tick_cycles) return false;
  if (role == ROLE_PWM && pin >= PORT_SHIFT_PIN) return false;
  if (role == ROLE_ROW && port.row_count == KEY_ROWS) return false;
  port.outputs = either(port.outputs, pins);
  if (inverted) port.inverted = either(port.inverted, pins);
  if (role == ROLE_OFF_AT_HALT || role == ROLE_PWM) port.off_at_halt = either(port.off_at_halt, pins);
  if (role == ROLE_PWM) port.pwm_pin = pin;
  if (role == ROLE_ROW) port.rows[port.row_count++] = pins;
  if (role >= ROLE_PLAIN) return true;
  Pins *table = port.by_nibble[role / 4];
  for (int nibble = 0; nibble < 16; nibble++)
    if (nibble >> (role % 4) & 1) table[nibble] = either(table[nibble], pins);
  return true;
}

bool port_watch_input(int pin, bool inverted, uint32_t bit) {
  if (pin < 0 || pin >= PORT_SHIFT_PIN || port.input_count == MOST_INPUTS || port.tick_cycles) return false;
  Pins pins = only(pin);
  port.inputs[port.input_count++] = (Input){pins.low, pins.high, bit};
  port.watched = either(port.watched, pins);
  if (inverted) port.inverted_inputs = either(port.inverted_inputs, pins);
  return true;
}

void port_use_counter(int counter, int unit) { port.counters[counter].address = COUNTER_REG(unit); }

// The caller puts the pins in their off state, which the tick takes as its start.
Wiring port_prepare(uint32_t tick_cycles, uint32_t pulse_cycles) {
  port.tick_cycles = tick_cycles;
  port.pulse_cycles = pulse_cycles;
  port.rest = port.driven = port.inverted;
  return (Wiring){port.outputs, port.inverted, PORT_NO_PIN, PORT_NO_PIN, PORT_NO_PIN};
}

PULSE_ISR uint32_t pulse_port_inputs(void) {
  uint32_t low = (REG_READ(GPIO_IN_REG) ^ port.inverted_inputs.low) & port.watched.low;
  uint32_t high = (REG_READ(GPIO_IN1_REG) ^ port.inverted_inputs.high) & port.watched.high;
  if (low != port.active_low || high != port.active_high) {
    port.active_low = low;
    port.active_high = high;
    port.input_bits = 0;
    for (const Input *input = port.inputs; input < port.inputs + port.input_count; input++)
      if ((low & input->low) | (high & input->high)) port.input_bits |= input->bit;
  }
  return port.input_bits | port.tripped;
}

// Widens the hardware's 14 bits, so it must be called before the count has moved by 8,192.
PORT_INLINE uint32_t follow(Counter *counter) {
  if (!counter->address) return 0;
  uint32_t total = counter->total;
  uint32_t moved = (REG_READ(counter->address) - total + COUNTER_LIMIT / 2) & (COUNTER_LIMIT - 1);
  return counter->total = total + moved - COUNTER_LIMIT / 2;
}

PULSE_ISR int32_t pulse_port_encoder(void) { return (int32_t)follow(&port.counters[COUNTER_ENCODER]); }

PULSE_ISR void pulse_port_lock(void) { portENTER_CRITICAL(&lock); }
PULSE_ISR void pulse_port_unlock(void) { portEXIT_CRITICAL(&lock); }

PORT_INLINE void drive(Pins levels) {
  if (levels.shift != port.driven.shift) send_frame(levels.shift);
  write_low_gpios(levels.low ^ port.driven.low, levels.low);
  write_high_gpios(levels.high ^ port.driven.high, levels.high);
  port.driven = levels;
}

PORT_INLINE Pins pins_of(int first_nibble, uint32_t byte) {
  return either(port.by_nibble[first_nibble][byte & 15], port.by_nibble[first_nibble + 1][byte >> 4]);
}

PORT_INLINE void wait_a_pulse(uint32_t since) {
  while (esp_cpu_get_cycle_count() - since < port.pulse_cycles) continue;
}

// Runs the engine, and takes over what script or a halt has changed. Returns whether there was any of that.
PORT_INLINE bool think(void) {
  portENTER_CRITICAL_ISR(&lock);
  port.next = pulse_tick();
  if (port.next & PULSE_HALT) {
    port.wanted = without(port.wanted, port.off_at_halt);
    port.pwm_wanted = false;
    port.changed = port.halt_untold = true;
  }
  if (port.next & (PULSE_WAKE | PULSE_HALT)) port.wake = true;
  bool changed = port.changed;
  if (changed) {
    port.changed = false;
    port.switched = either(port.wanted, port.rows[port.row]);
    if (port.pwm_source) REG_WRITE(GPIO_SOURCE_REG(port.pwm_pin), port.pwm_wanted ? port.pwm_source : SIG_GPIO_OUT_IDX);
  }
  portEXIT_CRITICAL_ISR(&lock);
  return changed;
}

// Sends what the tick before decided, so that the steps rise on time however long the engine takes, and the engine
// works while they are high. Returns whether a direction changed.
PORT_INLINE bool tick(void) {
  uint32_t steps = PULSE_STEPS(port.next), directions = PULSE_DIRECTIONS(port.next), raised_at = 0;
  if (steps) {
    wait_a_pulse(port.lowered_at);
    drive(flipped(port.rest, pins_of(0, steps)));
    raised_at = esp_cpu_get_cycle_count();
  }

  bool turned = directions != port.directions, changed = think() || turned;
  if (changed) {
    port.directions = directions;
    port.rest = flipped(port.inverted, either(port.switched, pins_of(2, directions)));
  }
  if (port.ticks % COUNTER_POLL_TICKS == 0)
    for (int i = 0; i < COUNTERS; i++) follow(&port.counters[i]);

  if (steps) wait_a_pulse(raised_at);
  if (steps || changed) drive(port.rest);
  if (steps) port.lowered_at = esp_cpu_get_cycle_count();
  return turned;
}

// On the tick's core. A first tick that falls due before its interrupt is enabled waits for that.
PULSE_ISR void port_arm(void) {
  port.due = esp_cpu_get_cycle_count() + port.tick_cycles;
  set_comparator(port.due);
}

// Late ticks follow one another at once. Where that cannot catch up, or would eat into a direction's set-up time,
// the clock slips: the move takes that much longer, and no step is lost.
PULSE_ISR void port_interrupt(void *unused) {
  (void)unused;
  port.busy = true;
  for (int count = 1;; count++) {
    // The interrupt goes on after a stop, so that the watchdog does not take that for a hang.
    bool turned = !port.frozen && tick();
    port.ticks++;
    port.due += port.tick_cycles;
    int32_t spare = (int32_t)(port.due - esp_cpu_get_cycle_count());
    if (spare > ARMING_CYCLES) {
      set_comparator(port.due);
      // A higher interrupt may have come between the look at the clock and the setting.
      if ((int32_t)(port.due - esp_cpu_get_cycle_count()) <= 0) port_arm();
      break;
    }
    if (turned || count == MOST_TICKS_AT_ONCE || spare < -(int32_t)(MOST_TICKS_AT_ONCE * port.tick_cycles)) {
      port_arm();
      break;
    }
  }
  port.busy = false;
}

// The PWM class has just given the pin to its timer. From here on the tick connects the two, and parts them at a halt.
void port_adopt_pwm(void) {
  uint32_t source = REG_READ(GPIO_SOURCE_REG(port.pwm_pin));
  REG_WRITE(GPIO_SOURCE_REG(port.pwm_pin), SIG_GPIO_OUT_IDX);
  port.pwm_source = overlap(only(port.pwm_pin), port.inverted) ? source | GPIO_FUNC0_OUT_INV_SEL : source;
}

static PULSE_ISR __attribute__((noinline)) void wish(const Pins *pins, bool pwm, bool on) {
  pulse_port_lock();
  // Until script has heard of a halt, an order to start is one that it gave in ignorance.
  if (port.halt_untold && overlap(*pins, port.off_at_halt)) on = false;
  if (pwm) port.pwm_wanted = on;
  else port.wanted = on ? either(port.wanted, *pins) : without(port.wanted, *pins);
  port.changed = true;
  pulse_port_unlock();
}

void port_write(int pin, bool on) {
  Pins pins = only(pin);
  if (overlap(pins, port.outputs)) wish(&pins, port.pwm_source && pin == port.pwm_pin, on);
}

int port_row_count(void) { return port.row_count; }

// The row leaves with the frame that lowers the steps, or in a tick that has none. Waiting for the lock on the tick's
// core would hold up a step, so the order of the two stores does its work. Returns the count of ticks.
PULSE_ISR uint32_t port_choose_row(int row) {
  port.row = row;
  port.changed = true;
  return port.ticks;
}

// Stands in for the emergency stop, for a fault that only script can see.
void port_trip(bool on) { port.tripped = on ? PULSE_EMERGENCY : 0; }

int32_t port_count(int counter) { return (int32_t)port.counters[counter].total; }

uint32_t port_ticks(void) { return port.ticks; }

bool port_wants_script(void) { return port.wake; }

// Returns whether there has been a halt since the last call.
PULSE_ISR bool port_script_told(void) {
  pulse_port_lock();
  bool halted = port.halt_untold;
  port.wake = port.halt_untold = false;
  pulse_port_unlock();
  return halted;
}

// Ends the ticks for good. It takes no lock and waits a bounded time, since it also serves when something has hung.
void port_freeze(void) {
  port.frozen = true;
  uint32_t since = esp_cpu_get_cycle_count();
  while (port.busy && esp_cpu_get_cycle_count() - since < 100 * port.tick_cycles) continue;
  // Lets the last frame out.
  since = esp_cpu_get_cycle_count();
  while (esp_cpu_get_cycle_count() - since < port.tick_cycles) continue;
}
