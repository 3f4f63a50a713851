// The pulse engine: replays the segment ring as step and direction bits, and does what cannot wait for a garbage
// collection. Portable, integers only, no allocation. A port supplies the clock and the pins.
#ifndef XSMILL_PULSE_H
#define XSMILL_PULSE_H

#include <stdint.h>

// Marks what the interrupt runs, which on the ESP32 must stay reachable while the flash cache is off.
#ifdef ESP_PLATFORM
#include "esp_attr.h"
#define PULSE_ISR IRAM_ATTR
#else
#define PULSE_ISR
#endif

#define PULSE_AXES 6
// Motors 0-5 drive X Y Z A B C. Motors 6 and 7 are the second motors of two-motor axes, in axis order.
#define PULSE_MOTORS 8

// What a tick returns. Bit m steps motor m, and bit 8 + m is set while that motor goes in the minus direction.
#define PULSE_STEPS(tick) ((tick) & 0xFFu)
#define PULSE_DIRECTIONS(tick) (((tick) >> 8) & 0xFFu)
// Script has work to do: post it one message, unless one is still waiting.
#define PULSE_WAKE (1u << 16)
// Emergency stop or a hard limit: switch the spindle and the coolant off now, without waiting for script.
#define PULSE_HALT (1u << 17)

// Input bits, set while active whatever the wiring's polarity. A limit bit stands for either end of that motor's travel.
#define PULSE_LIMIT(motor) (1u << (motor))
#define PULSE_PROBE (1u << 8)
#define PULSE_TOOL_SETTER (1u << 9)
#define PULSE_EMERGENCY (1u << 10)
#define PULSE_HOLD (1u << 11)
#define PULSE_DOOR (1u << 12)

// The length of each array that script passes; a binding checks it.
#define PULSE_SETTINGS_WORDS 8
#define PULSE_SEGMENT_WORDS 24
#define PULSE_STATUS_WORDS 32

// Called by script, through a binding.
void pulse_configure(const int32_t *settings);
int32_t pulse_push(const int32_t *segment);
int32_t pulse_command(int32_t command, int32_t a, int32_t b);
void pulse_status(int32_t *status);

// Called by the port once every tick (the machine's stepping.tickUs), moving or not; harmless before pulse_configure.
// The port raises the step pins at once, and lowers them after the pulse width, by the middle of the tick.
// It sets the direction pins by the middle of the tick too. The engine holds back a motor's next step for the
// direction set-up time, counted from the end of the tick in which its direction changed.
uint32_t pulse_tick(void);

// Supplied by the port, and called from the tick. Inputs come raw: the engine filters them.
uint32_t pulse_port_inputs(void);
// The spindle encoder's count, rising when the spindle turns clockwise. Only the low 16 bits of a difference are used.
int32_t pulse_port_encoder(void);

// Supplied by the port, and called from script's side only: keep the tick out for a few dozen instructions.
void pulse_port_lock(void);
void pulse_port_unlock(void);

#endif
