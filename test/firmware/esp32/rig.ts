// The ESP32's Board over stand-ins for the SDK's classes, with the port's real C and the real engine on a model chip.
import esp32Board from "../../../firmware/board/esp32/board.ts";
import { resolveMachine } from "../../../host/machine/resolve.ts";
import { Chip, CYCLES_PER_US } from "./chip.ts";
import { cardSlot, littleFs } from "./volume.ts";

export function machineOf(file) {
  const { machine, errors } = resolveMachine(file);
  if (!machine) throw new Error(JSON.stringify(errors));
  return machine;
}

export class Rig {
  timers = new Set();
  inputs = new Map();
  /** By number: the options, and the bytes that wait and that were sent. -1 is USB. */
  uarts = new Map();
  flash = littleFs();
  card = cardSlot();
  /** Called with the bytes that each UART sends. */
  onSend = () => {};
  #listener;
  #units = 0;

  constructor(chipName) {
    this.chip = new Chip(chipName);
    this.startCycle = this.chip.now;
    const { flash, card } = this;
    this.board = esp32Board({
      ...this.#classes(),
      flash,
      card,
      ...this.#bindings(),
      ...this.#pendant(),
      uart: this.#uart(),
    });
  }

  static open(file, prepare = () => {}) {
    const machine = machineOf(file);
    const rig = new Rig(machine.wiring.chip);
    prepare(rig);
    return Object.assign(rig, { machine, hardware: rig.board.open(machine) });
  }

  get nowMs() {
    return Math.floor((this.chip.now - this.startCycle) / CYCLES_PER_US / 1000);
  }

  /** Runs the tick and the event loop. */
  wait(ms) {
    for (let left = ms; left > 0; left--) {
      this.chip.run(1000);
      if (this.chip.c.port_wants_script()) this.#listener(Boolean(this.chip.c.port_script_told()));
      for (const timer of [...this.timers]) {
        if (timer.dueMs > this.nowMs || !this.timers.has(timer)) continue;
        if (timer.intervalMs) timer.dueMs += timer.intervalMs;
        else this.timers.delete(timer);
        timer.task();
      }
    }
  }

  setInput(gpio, level) {
    const changed = (this.chip.outside.get(gpio) ?? 0) !== level;
    this.chip.outside.set(gpio, level);
    if (changed) this.inputs.get(gpio)?.onReadable?.();
  }

  /** After modules/io/digital, modules/io/pwm and modules/base/timer. */
  #classes() {
    const { chip, inputs, timers } = this;
    const schedule = (task, delayMs, intervalMs) => {
      const timer = { task, dueMs: this.nowMs + delayMs, intervalMs };
      timers.add(timer);
      return timer;
    };
    class Digital {
      constructor(options) {
        if (inputs.has(options.pin)) throw new Error("in use");
        if (options.onReadable && !options.edge) throw new RangeError("invalid edges");
        if (options.mode === Digital.InputPullUp && !chip.outside.has(options.pin)) chip.outside.set(options.pin, 1);
        inputs.set(options.pin, options);
        this.read = () => chip.outside.get(options.pin) ?? 0;
      }
    }
    Object.assign(Digital, { Input: 0, InputPullUp: 1, InputPullDown: 2, Rising: 1, Falling: 2 });
    const pwm = (this.pwm = {});
    class PWM {
      constructor({ pin, hz, resolution }) {
        const divider = 80e6 / hz / 2 ** resolution;
        if (resolution < 8 || resolution > 14 || divider < 1 || divider >= 1024) throw new Error("bad timer");
        Object.assign(pwm, { hz, duty: 0, most: 2 ** resolution - 1 });
        chip.connectPwm(pin);
      }
      write(value) {
        if (!(value >= 0 && value <= pwm.most)) throw new RangeError("invalid value");
        pwm.duty = value / pwm.most;
      }
    }
    const Timer = {
      set: (task, delayMs = 0) => schedule(task, delayMs, 0),
      repeat: (task, intervalMs) => schedule(task, intervalMs, intervalMs),
      clear: (timer) => timers.delete(timer),
      delay: (ms) => chip.run((ms - 1) * 1000),
    };
    return { Digital, PWM, Timer };
  }

  /** After native/binding.c and native/esp32/port_binding.c. */
  #bindings() {
    const { chip } = this;
    const { c } = chip;
    const scratch = () => new Int32Array(c.memory.buffer, c.scratch(), 32);
    const taken = (ok) => {
      if (!ok) throw new RangeError("refused");
    };
    const pulse = {
      configure: (settings) => (scratch().set(settings), c.pulse_configure(c.scratch())),
      push: (segment) => (scratch().set(segment), c.pulse_push(c.scratch())),
      command: c.pulse_command,
      status: (into) => (c.pulse_status(c.scratch()), into.set(scratch())),
    };
    this.counterPins = [];
    const port = {
      begin: (listener) => (this.#listener = listener),
      chip: () => chip.name,
      nowMs: () => this.nowMs,
      feedWatchdog: () => {},
      claimOutput: (...args) => taken(c.port_claim_output(...args)),
      selectGpio: () => {},
      watchInput: (...args) => taken(c.port_watch_input(...args)),
      openCounter: (counter, a, b) => {
        this.counterPins[this.#units] = [a, b];
        c.port_use_counter(counter, this.#units++);
      },
      count: c.port_count,
      start(tickUs, pulseUs, clock = -1, latch = -1, data = -1) {
        chip.chain = { clock, latch, data };
        c.start(tickUs * CYCLES_PER_US, pulseUs * CYCLES_PER_US, clock, latch, data);
        c.port_arm();
      },
      hold: (gpio, held) => chip.hold(gpio, held),
      adoptPwm: c.port_adopt_pwm,
      write: c.port_write,
      trip: c.port_trip,
      stop: c.port_stop,
      restart: () => (c.port_stop(), chip.boot()),
    };
    return { pulse, port };
  }

  /** After bus_binding.c, display_binding.c and the SDK's ILI9341. `commands` lists what script told the display. */
  #pendant() {
    const { c } = this.chip;
    const commands = (this.commands = []);
    const note = (command, data = []) => void commands.push({ ms: this.nowMs, bytes: [command, ...data] });
    class ILI9341 {
      command = note;
      constructor() {
        note("settings");
      }
    }
    const display = {
      open: (...settings) => void (this.displaySettings = settings),
      adopt: () => {},
      fill: c.raster_fill,
      line: c.raster_line,
      text(x, y, text, ...style) {
        Buffer.from(c.memory.buffer).write(`${text}\0`, c.text_room());
        c.raster_text(x, y, c.text_room(), ...style);
      },
    };
    const keys = { watchColumn: c.keys_watch_column, start: c.keys_start, take: c.keys_take, held: c.keys_held };
    return { ILI9341, display, keys, openBus: (...pins) => void (this.busPins = pins) };
  }

  /** After native/esp32/uart_binding.c. */
  #uart() {
    const { uarts } = this;
    const open = (number, options) => {
      if (number > 2 || uarts.has(number)) throw new Error("the chip's driver said ESP_FAIL");
      return uarts.set(number, { options, waiting: [], sent: [] });
    };
    return {
      open,
      faulted: () => false,
      configure: (number, options) => Boolean(Object.assign(uarts.get(number), { options })),
      openUsb: () => this.chip.name === "esp32s3" && Boolean(open(-1)),
      read(number, into) {
        const bytes = uarts.get(number).waiting.splice(0, into.length);
        into.set(bytes);
        return bytes.length;
      },
      write: (number, bytes) => {
        const taken = [...bytes.subarray(0, 128)];
        uarts.get(number).sent.push(...taken);
        this.onSend(uarts.get(number), taken);
        return taken.length;
      },
    };
  }
}
