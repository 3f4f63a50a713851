// Names the C functions for script. firmware/board/esp32/sdk.ts has their types.
/* global native */
export { default as Timer } from "timer";

export const pulse = Object.freeze({
  configure: native("xs_pulse_configure"),
  push: native("xs_pulse_push"),
  command: native("xs_pulse_command"),
  status: native("xs_pulse_status"),
});

export const scanWords = native("xs_scan_words");
export const growChord = native("xs_grow_chord");

export const port = Object.freeze({
  begin: native("xs_port_begin"),
  chip: native("xs_port_chip"),
  nowMs: native("xs_port_now_ms"),
  feedWatchdog: native("xs_port_feed_watchdog"),
  claimOutput: native("xs_port_claim_output"),
  selectGpio: native("xs_port_select_gpio"),
  watchInput: native("xs_port_watch_input"),
  openCounter: native("xs_port_open_counter"),
  count: native("xs_port_count"),
  start: native("xs_port_start"),
  hold: native("xs_port_hold"),
  adoptPwm: native("xs_port_adopt_pwm"),
  write: native("xs_port_write"),
  trip: native("xs_port_trip"),
  stop: native("xs_port_stop"),
  restart: native("xs_port_restart"),
});

export const uart = Object.freeze({
  open: native("xs_uart_open"),
  openUsb: native("xs_usb_open"),
  read: native("xs_uart_read"),
  write: native("xs_uart_write"),
  faulted: native("xs_uart_faulted"),
  configure: native("xs_uart_configure"),
});

export const openBus = native("xs_bus_open");

export const display = Object.freeze({
  open: native("xs_display_open"),
  adopt: native("xs_display_adopt"),
  fill: native("xs_display_fill"),
  text: native("xs_display_text"),
  line: native("xs_display_line"),
});

export const keys = Object.freeze({
  watchColumn: native("xs_keys_watch_column"),
  start: native("xs_keys_start"),
  take: native("xs_keys_take"),
  held: native("xs_keys_held"),
});

export const card = Object.freeze({
  mount: native("xs_card_mount"),
  answers: native("xs_card_answers"),
  unmount: native("xs_card_unmount"),
  size: native("xs_card_size"),
  open: native("xs_card_open"),
  read: native("xs_card_read"),
  write: native("xs_card_write"),
  flush: native("xs_card_flush"),
  close: native("xs_card_close"),
  remove: native("xs_card_remove"),
  rename: native("xs_card_rename"),
  makeFolder: native("xs_card_make_folder"),
  list: native("xs_card_list"),
});
