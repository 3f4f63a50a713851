// Switches every output off, with no help from the tick, a driver or script.
// A crash restarts the processors but leaves pins and shift registers as they were. So the wiring is kept in memory
// that outlives a restart, and the next start switches off before anything else of ours runs.
#include "esp_attr.h"
#include "esp_private/gpio.h"
#include "esp_rom_sys.h"
#include "soc/io_mux_reg.h"

#include "port.h"
#include "registers.h"

#define WORDS (sizeof(Wiring) / sizeof(uint32_t))

static RTC_NOINIT_ATTR struct {
  union {
    Wiring wiring;
    uint32_t words[WORDS];
  };
  uint32_t hash;
} kept;

// FNV-1a over words. After a power cut this memory holds noise.
static uint32_t hash_kept(void) {
  uint32_t hash = 2166136261u;
  for (unsigned i = 0; i < WORDS; i++) hash = (hash ^ kept.words[i]) * 16777619u;
  return hash;
}

void port_remember(const Wiring *wiring) {
  kept.wiring = *wiring;
  kept.hash = hash_kept();
}

static void set_level(int gpio, bool high) {
  if (gpio < 32) write_low_gpios(1u << gpio, high ? ~0u : 0);
  else write_high_gpios(1u << (gpio - 32), high ? ~0u : 0);
}

// The level comes first, so that the pin never shows the other one.
static void take(int gpio, bool high) {
  set_level(gpio, high);
  REG_WRITE(GPIO_SOURCE_REG(gpio), SIG_GPIO_OUT_IDX);
  REG_WRITE(gpio < 32 ? GPIO_ENABLE_W1TS_REG : GPIO_ENABLE1_W1TS_REG, 1u << (gpio & 31));
  gpio_func_sel((gpio_num_t)gpio, PIN_FUNC_GPIO);
}

static void shift_by_hand(const Wiring *wiring) {
  take(wiring->latch, false);
  take(wiring->clock, false);
  take(wiring->data, false);
  for (int bit = 31; bit >= 0; bit--) {
    set_level(wiring->data, wiring->inverted.shift & FRAME_BIT(bit));
    esp_rom_delay_us(1);
    set_level(wiring->clock, true);
    esp_rom_delay_us(1);
    set_level(wiring->clock, false);
  }
  set_level(wiring->latch, true);
}

__attribute__((constructor)) void port_outputs_off(void) {
  if (kept.hash != hash_kept()) return;
  const Wiring *wiring = &kept.wiring;
  for (int bit = 0; bit < 32; bit++) {
    if (wiring->outputs.low >> bit & 1) take(bit, wiring->inverted.low >> bit & 1);
    if (wiring->outputs.high >> bit & 1) take(32 + bit, wiring->inverted.high >> bit & 1);
  }
  if (wiring->latch != PORT_NO_PIN) shift_by_hand(wiring);
}

void port_stop(void) {
  port_freeze();
  port_outputs_off();
}
