// Gives the tick a core of its own, carries its calls over to script, scans the keys, and ties all to the watchdog.
#include "esp_intr_alloc.h"
#include "esp_rom_sys.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#include "port.h"

#define TICK_CORE 1
#define KEEPER_STACK_BYTES 3072
// At most 0.82 s, at the longest tick.
#define FEED_TICKS 8192
// The task spins between its looks, since the S3 may stop the clock of a core that waits for an interrupt.
#define LOOK_US 10

static void (*wake_script)(void);
static volatile bool start_asked, started;
static volatile esp_err_t start_result;

// An interrupt runs on the core that allocates it.
static esp_err_t start_here(void) {
  intr_handle_t handle;
  int flags = ESP_INTR_FLAG_IRAM | ESP_INTR_FLAG_LEVEL3 | ESP_INTR_FLAG_INTRDISABLED;
  esp_err_t error = esp_intr_alloc(ETS_INTERNAL_TIMER1_INTR_SOURCE, flags, port_interrupt, NULL, &handle);
  if (error) return error;
  port_arm();
  return esp_intr_enable(handle);
}

// The SDK leaves script's task free to run on either core. This task outranks it and never blocks, which keeps it off
// this one. It also posts the tick's message, because the SDK's call for interrupts is in flash.
static void keep_core(void *unused) {
  (void)unused;
  while (!start_asked) esp_rom_delay_us(LOOK_US);
  start_result = start_here();
  started = true;

  bool watched = !start_result && esp_task_wdt_add(NULL) == ESP_OK;
  uint32_t fed_at = 0;
  for (;;) {
    if (port_wants_script()) wake_script();
    keys_scan(port_ticks());
    // Without ticks nothing would act on the emergency stop, so their end must bring the watchdog.
    if (watched && port_ticks() - fed_at >= FEED_TICKS) {
      fed_at = port_ticks();
      esp_task_wdt_reset();
    }
    esp_rom_delay_us(LOOK_US);
  }
}

int port_take_core(void (*wake)(void)) {
  wake_script = wake;
  // Every XS abort, an uncaught exception included, ends in esp_restart, which calls this first.
  esp_err_t error = esp_register_shutdown_handler(port_stop);
  if (error) return error;
  // FreeRTOS ties a task to its core at its first use of the floating-point unit.
  BaseType_t core = xTaskGetCoreID(NULL) == TICK_CORE ? !TICK_CORE : TICK_CORE;
  UBaseType_t priority = uxTaskPriorityGet(NULL) + 1;
  bool made = xTaskCreatePinnedToCore(keep_core, "tick", KEEPER_STACK_BYTES, NULL, priority, NULL, core) == pdPASS;
  return made ? ESP_OK : ESP_ERR_NO_MEM;
}

int port_start_tick(void) {
  start_asked = true;
  while (!started) vTaskDelay(1);
  return start_result;
}

// ESP-IDF calls this when the task watchdog runs out, before it restarts the chip.
void esp_task_wdt_isr_user_handler(void) { port_stop(); }
