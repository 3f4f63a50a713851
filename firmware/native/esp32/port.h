// The ESP32's port of the pulse engine: what its files share. docs/esp32.md explains the design.
#ifndef XSMILL_PORT_H
#define XSMILL_PORT_H

#include <stdbool.h>
#include <stdint.h>

// A pin is a GPIO's number, or PORT_SHIFT_PIN plus a bit of the shift registers.
#define PORT_SHIFT_PIN 64
#define PORT_PINS 96
#define PORT_NO_PIN (-1)

// An output's role. Below these come the sixteen step and direction bits of a tick.
enum { ROLE_PLAIN = 16, ROLE_OFF_AT_HALT, ROLE_PWM, ROLE_ROW };
enum { COUNTER_ENCODER, COUNTER_HANDWHEEL, COUNTERS };
// A hardware counter returns to zero at plus or minus this, so it keeps the low 14 bits of the true count.
#define COUNTER_LIMIT 16384

// A crossing of the key matrix is its row times KEY_COLUMNS, plus its column.
#define KEY_ROWS 16
#define KEY_COLUMNS 8
#define NO_KEY (-1)

// A bit for each pin. `shift` is in the order of the SPI buffer, which sends its low byte first.
typedef struct {
  uint32_t low, high, shift;
} Pins;

// What it takes to switch everything off.
typedef struct {
  Pins outputs, inverted;
  int32_t clock, latch, data;
} Wiring;

// tick.c. Script describes the pins, and then port_prepare fixes them.
bool port_claim_output(int pin, bool inverted, int role);
bool port_watch_input(int pin, bool inverted, uint32_t bit);
void port_use_counter(int counter, int unit);
Wiring port_prepare(uint32_t tick_cycles, uint32_t pulse_cycles);
void port_arm(void);
void port_interrupt(void *unused);
void port_adopt_pwm(void);
void port_write(int pin, bool on);
int port_row_count(void);
uint32_t port_choose_row(int row);
void port_trip(bool on);
int32_t port_count(int counter);
uint32_t port_ticks(void);
bool port_wants_script(void);
bool port_script_told(void);
void port_freeze(void);

// keys.c. The rows are the port's outputs, in the order of their claims. The last two return a crossing.
bool keys_watch_column(int gpio, bool inverted);
void keys_start(int tick_us);
void keys_scan(uint32_t ticks);
int keys_take(void);
int keys_held(void);

// off.c
void port_remember(const Wiring *wiring);
void port_outputs_off(void);
void port_stop(void);

// core.c. Each returns an esp_err_t.
int port_take_core(void (*wake_script)(void));
int port_start_tick(void);

#endif
