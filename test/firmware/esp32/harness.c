// What a test cannot call directly: functions that pass records, and the memory that outlives a restart.
#include "port.h"

extern char __start_rtc[], __stop_rtc[];
char *rtc_start(void) { return __start_rtc; }
char *rtc_end(void) { return __stop_rtc; }

// The part of xs_port_start that needs no driver.
void start(uint32_t tick_cycles, uint32_t pulse_cycles, int clock, int latch, int data) {
  Wiring wiring = port_prepare(tick_cycles, pulse_cycles);
  wiring.clock = clock;
  wiring.latch = latch;
  wiring.data = data;
  port_remember(&wiring);
  port_outputs_off();
}

int32_t *scratch(void) {
  static int32_t words[32];
  return words;
}

char *text_room(void) {
  static char text[1024];
  return text;
}
