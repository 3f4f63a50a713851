// The XS binding of the port, and the set-up of the peripherals that the tick then drives by their registers.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "driver/gpio.h"
#include "driver/pulse_cnt.h"
#include "driver/spi_master.h"
#include "esp_private/gpio.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "esp_timer.h"
#include "soc/io_mux_reg.h"

#include "arguments.h"
#include "port.h"

// 80 MHz / 6, so a frame of 32 bits takes 2.4 us. The plain 74HC595 of some boards fails at 32 MHz.
#define SHIFT_HZ (80000000 / 6)
#define GLITCH_NS 1000

static xsMachine *machine;
static xsSlot listener;
static volatile bool posted;
static int units_used;

static void deliver(void *target, void *refcon, uint8_t *message, uint16_t length) {
  (void)refcon, (void)message, (void)length;
  bool halted = port_script_told();
  posted = false;
  xsBeginHost(target);
  xsmcSetBoolean(xsResult, halted);
  xsCallFunction1(xsAccess(listener), xsUndefined, xsResult);
  xsEndHost(target);
}

static void wake_script(void) {
  if (posted) return;
  posted = true;
  // This form never waits for room in the queue. A message that does not fit is tried again at the next look.
  if (modMessagePostToMachineFromISR(machine, deliver, NULL)) posted = false;
}

void xs_port_begin(xsMachine *the) {
  machine = the;
  listener = xsArg(0);
  xsRemember(listener);
  check(the, port_take_core(wake_script));
}

void xs_port_chip(xsMachine *the) { xsmcSetStringX(xsResult, CONFIG_IDF_TARGET); }

void xs_port_now_ms(xsMachine *the) {
  int64_t ms = esp_timer_get_time() / 1000;
  if (ms <= INT32_MAX) xsmcSetInteger(xsResult, (int32_t)ms);
  else xsmcSetNumber(xsResult, (double)ms);
}

void xs_port_feed_watchdog(xsMachine *the) { check(the, esp_task_wdt_reset()); }

void xs_port_claim_output(xsMachine *the) {
  int pin = INTEGER(0);
  bool exists = pin >= PORT_SHIFT_PIN || GPIO_IS_VALID_OUTPUT_GPIO(pin);
  if (!exists || !port_claim_output(pin, BOOLEAN(1), INTEGER(2))) xsRangeError("it cannot be this output");
}

// The Digital class leaves the S3's USB pins with the USB port. This does not.
void xs_port_select_gpio(xsMachine *the) { check(the, gpio_func_sel(INTEGER(0), PIN_FUNC_GPIO)); }

void xs_port_watch_input(xsMachine *the) {
  if (!port_watch_input(INTEGER(0), BOOLEAN(1), (uint32_t)INTEGER(2))) xsRangeError("it cannot be this input");
}

static void count_edges(xsMachine *the, pcnt_unit_handle_t unit, int edge, int level, bool up_on_rise) {
  pcnt_channel_handle_t channel;
  pcnt_channel_edge_action_t up = PCNT_CHANNEL_EDGE_ACTION_INCREASE, down = PCNT_CHANNEL_EDGE_ACTION_DECREASE;
  check(the, pcnt_new_channel(unit, &(pcnt_chan_config_t){.edge_gpio_num = edge, .level_gpio_num = level}, &channel));
  // The edge's action holds while the other line is high, and is reversed while it is low.
  check(the, pcnt_channel_set_edge_action(channel, up_on_rise ? up : down, up_on_rise ? down : up));
  check(the, pcnt_channel_set_level_action(channel, PCNT_CHANNEL_LEVEL_ACTION_KEEP, PCNT_CHANNEL_LEVEL_ACTION_INVERSE));
}

static int counter_argument(xsMachine *the) {
  int counter = INTEGER(0);
  if (counter < 0 || counter >= COUNTERS) xsRangeError("no such counter");
  return counter;
}

// Counts up while A leads B. The SDK's PulseCount clears its unit at each read, which loses counts, and hides the unit.
void xs_port_open_counter(xsMachine *the) {
  int counter = counter_argument(the), a = INTEGER(1), b = INTEGER(2);
  pcnt_unit_handle_t unit;
  check(the, pcnt_new_unit(&(pcnt_unit_config_t){.low_limit = -COUNTER_LIMIT, .high_limit = COUNTER_LIMIT}, &unit));
  check(the, pcnt_unit_set_glitch_filter(unit, &(pcnt_glitch_filter_config_t){.max_glitch_ns = GLITCH_NS}));
  count_edges(the, unit, a, b, false);
  count_edges(the, unit, b, a, true);
  check(the, pcnt_unit_enable(unit));
  check(the, pcnt_unit_clear_count(unit));
  check(the, pcnt_unit_start(unit));
  // The driver hands out its units in order, and nothing else asks it for one.
  port_use_counter(counter, units_used++);
}

void xs_port_count(xsMachine *the) { xsmcSetInteger(xsResult, port_count(counter_argument(the))); }

// One transfer through the driver leaves the peripheral set up for all that follow.
static esp_err_t open_shift_registers(const Wiring *wiring) {
  spi_bus_config_t bus = {
      .mosi_io_num = wiring->data,
      .miso_io_num = -1,
      .sclk_io_num = wiring->clock,
      .quadwp_io_num = -1,
      .quadhd_io_num = -1,
  };
  spi_device_interface_config_t chain = {
      .clock_speed_hz = SHIFT_HZ,
      .spics_io_num = wiring->latch,
      .cs_ena_posttrans = 1,
      .flags = SPI_DEVICE_HALFDUPLEX,
      .queue_size = 1,
  };
  spi_transaction_t first = {.length = 32, .tx_buffer = &wiring->inverted.shift};
  spi_device_handle_t device = NULL;
  esp_err_t error = spi_bus_initialize(SPI3_HOST, &bus, SPI_DMA_DISABLED);
  if (!error) error = spi_bus_add_device(SPI3_HOST, &chain, &device);
  if (!error) error = spi_device_acquire_bus(device, portMAX_DELAY);
  return error ? error : spi_device_polling_transmit(device, &first);
}

void xs_port_start(xsMachine *the) {
  const uint32_t cycles_per_us = CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ;
  Wiring wiring = port_prepare((uint32_t)(xsmcToNumber(xsArg(0)) * cycles_per_us),
                               (uint32_t)(xsmcToNumber(xsArg(1)) * cycles_per_us));
  if (xsmcArgc > 2) {
    wiring.clock = INTEGER(2);
    wiring.latch = INTEGER(3);
    wiring.data = INTEGER(4);
  }
  port_remember(&wiring);
  port_outputs_off();
  if (wiring.latch != PORT_NO_PIN) {
    // Held, the latch cannot pass on what a glitch clocks in while the pins change hands.
    check(the, gpio_hold_en(wiring.latch));
    esp_err_t error = open_shift_registers(&wiring);
    gpio_hold_dis(wiring.latch);
    check(the, error);
  }
  check(the, port_start_tick());
}

void xs_port_hold(xsMachine *the) { check(the, BOOLEAN(1) ? gpio_hold_en(INTEGER(0)) : gpio_hold_dis(INTEGER(0))); }

void xs_port_adopt_pwm(xsMachine *the) { (void)the, port_adopt_pwm(); }

void xs_port_write(xsMachine *the) { port_write(INTEGER(0), BOOLEAN(1)); }

void xs_keys_watch_column(xsMachine *the) {
  if (!keys_watch_column(INTEGER(0), BOOLEAN(1))) xsRangeError("it cannot be a column");
}

void xs_keys_start(xsMachine *the) { keys_start(INTEGER(0)); }

void xs_keys_take(xsMachine *the) { xsmcSetInteger(xsResult, keys_take()); }

void xs_keys_held(xsMachine *the) { xsmcSetInteger(xsResult, keys_held()); }

void xs_port_trip(xsMachine *the) { port_trip(BOOLEAN(0)); }

void xs_port_stop(xsMachine *the) { (void)the, port_stop(); }

void xs_port_restart(xsMachine *the) { (void)the, esp_restart(); }
