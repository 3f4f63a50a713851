// A model of what the port's C touches: GPIO, SPI with a chain of 74HC595s behind it, counters and the core's timer.
// It runs in processor cycles, and what an access costs is a guess: tests may rest on order and on lower bounds only.
import { compilePort } from "./compile.ts";
import { Screen } from "./screen.ts";

export const CYCLES_PER_US = 240;
/** 32 bits and the latch, at 80 MHz / 6. */
export const FRAME_CYCLES = 34 * 18;
const PLAIN_GPIO = 256;
const INVERT = 1 << 9;
const PWM_SIGNAL = 79;

const LAYOUTS = {
  esp32: { gpio: 0x3ff44000, sources: 0x530, counters: 0x3ff57060, spi: 0x3ff65000, buffer: 0x80, go: 1 << 18 },
  esp32s3: { gpio: 0x60004000, sources: 0x554, counters: 0x60017030, spi: 0x60025000, buffer: 0x98, go: 1 << 24 },
};
const MODULES = { esp32: await compilePort("esp32"), esp32s3: await compilePort("esp32s3") };

export class Chip {
  // Close to where the 32-bit cycle counter wraps.
  now = 2 ** 32 - 12_000 * CYCLES_PER_US;
  /** What the outside world does to each GPIO. */
  outside = new Map();
  /** By pin name: each change, as [cycle, level]. A level is 0, 1, "pwm" or "inverted pwm". */
  history = new Map();
  counts = [0, 0];
  held = new Set();
  chain = undefined;
  screen = new Screen();
  /** Called before the inputs are read, for those that depend on the outputs. */
  beforeRead = () => {};
  /** False while the task that keeps the tick's core is held up. */
  keeperRuns = true;
  /** Replace it to play the engine's part. */
  engine = () => this.c.pulse_tick();
  #out = [];
  #enabled = [];
  #sources = [];
  #shifted = 0xa5a5a5a5;
  #buffer = 0;
  #frameEnd = 0;
  #due = Infinity;
  #locked = false;

  constructor(name) {
    this.name = name;
    this.layout = LAYOUTS[name];
    this.boot(new Uint8Array(64).map((_, index) => index * 37 + 11));
  }

  /** Starts the processors afresh. Pins keep their state. */
  boot(kept = this.#rtc().slice()) {
    const env = {
      chip_read: (address) => this.#read(address >>> 0),
      chip_write: (address, value) => this.#write(address >>> 0, value >>> 0),
      // The comparator fires when the counter equals it, so a moment just past is a whole turn away.
      chip_compare: (comparator, cycle) => {
        if (comparator === 1) this.#due = this.now + ((cycle - this.now) >>> 0 || 2 ** 32);
      },
      chip_lock: (taken) => {
        if (Boolean(taken) === this.#locked) throw new Error("the lock is out of step");
        this.#locked = Boolean(taken);
      },
      esp_cpu_get_cycle_count: () => (this.now += 4) | 0,
      esp_rom_delay_us: (us) => void (this.now += us * CYCLES_PER_US),
      gpio_func_sel: () => 0,
      raster_window: (...box) => this.screen.window(...box),
      raster_send: (at, count) => this.screen.send(new DataView(this.c.memory.buffer, at, 2 * count)),
      engine_tick: () => {
        if (!this.#locked) throw new Error("the engine ran without the lock");
        return this.engine();
      },
    };
    this.c = new WebAssembly.Instance(MODULES[this.name], { env }).exports;
    this.#due = Infinity;
    this.#rtc().set(kept.subarray(0, this.#rtc().length));
    this.c.__wasm_call_ctors();
  }

  /** `lateCycles` gives how long each interrupt is kept waiting. */
  run(us, lateCycles = () => 0) {
    const end = this.now + us * CYCLES_PER_US;
    while (this.#due <= end) {
      this.now = Math.max(this.now, this.#due) + 100 + lateCycles();
      this.#due += 2 ** 32;
      this.c.port_interrupt(0);
      if (this.keeperRuns) this.c.keys_scan(this.c.port_ticks());
    }
    this.now = Math.max(this.now, end);
  }

  /** Undefined while nothing drives the pin. */
  level(pin) {
    return this.history.get(pin)?.at(-1)[1];
  }

  levels(pin) {
    return (this.history.get(pin) ?? []).map(([, level]) => level);
  }

  hold(gpio, held) {
    if (held) this.held.add(gpio);
    else this.held.delete(gpio);
    this.#show(gpio);
  }

  connectPwm(gpio) {
    this.#sources[gpio] = PWM_SIGNAL;
    this.#enabled[gpio] = true;
    this.#show(gpio);
  }

  /** Like the hardware, a counter returns to zero at either limit. */
  turn(unit, counts) {
    for (let left = Math.abs(counts); left > 0; left--)
      this.counts[unit] = (this.counts[unit] + Math.sign(counts)) % 16384;
  }

  #rtc() {
    return new Uint8Array(this.c.memory.buffer).subarray(this.c.rtc_start(), this.c.rtc_end());
  }

  #read(address) {
    const { gpio, sources, counters, spi, go } = this.layout;
    this.now += 20;
    if (address === spi) return this.now < this.#frameEnd ? go : 0;
    if (address === counters || address === counters + 4) return this.counts[(address - counters) / 4] & 0xffff;
    if (address >= gpio + sources && address < gpio + sources + 256)
      return this.#sources[(address - gpio - sources) / 4];
    const first = { [gpio + 0x3c]: 0, [gpio + 0x40]: 32 }[address];
    if (first === undefined) throw new Error(`no register to read at ${address.toString(16)}`);
    this.beforeRead();
    let bits = 0;
    for (const [number, level] of this.outside) if (level && number >> 5 === first >> 5) bits |= 1 << number;
    return bits;
  }

  #write(address, value) {
    const { gpio, sources, spi, buffer, go } = this.layout;
    this.now += 12;
    if (address === spi || address === spi + buffer) {
      if (this.now < this.#frameEnd) throw new Error("SPI was disturbed during a frame");
      if (address !== spi) this.#buffer = value;
      else if (value & go) this.#sendFrame();
      return;
    }
    if (address >= gpio + sources && address < gpio + sources + 256) {
      this.#sources[(address - gpio - sources) / 4] = value;
      return this.#show((address - gpio - sources) / 4);
    }
    const out = this.#out;
    const enabled = this.#enabled;
    const effects = { 8: [out, 0, 1], 12: [out, 0, 0], 20: [out, 32, 1], 24: [out, 32, 0] };
    const [bits, first, level] = { ...effects, 36: [enabled, 0, 1], 48: [enabled, 32, 1] }[address - gpio];
    for (let bit = 0; bit < 32; bit++) {
      if (!((value >>> bit) & 1)) continue;
      bits[first + bit] = level;
      this.#show(first + bit);
    }
  }

  /** The buffer leaves lowest byte first, and each byte highest bit first. */
  #sendFrame() {
    for (let sent = 0; sent < 32; sent++) this.#clockIn((this.#buffer >>> (sent ^ 7)) & 1);
    this.#frameEnd = this.now + FRAME_CYCLES;
    this.#latch(this.#frameEnd);
  }

  #clockIn(bit) {
    this.#shifted = (this.#shifted << 1) | bit;
  }

  #latch(cycle) {
    for (let bit = 0; bit < 32; bit++) this.#record(`q${bit}`, (this.#shifted >>> bit) & 1, cycle);
  }

  #show(gpio) {
    if (!this.#enabled[gpio] || this.held.has(gpio)) return;
    const source = this.#sources[gpio];
    const level = source === PLAIN_GPIO ? (this.#out[gpio] ?? 0) : source & INVERT ? "inverted pwm" : "pwm";
    if (!this.#record(`gpio${gpio}`, level, this.now) || level !== 1) return;
    if (gpio === this.chain?.clock) this.#clockIn(this.level(`gpio${this.chain.data}`));
    if (gpio === this.chain?.latch) this.#latch(this.now);
  }

  #record(pin, level, cycle) {
    if (this.level(pin) === level) return false;
    if (!this.history.has(pin)) this.history.set(pin, []);
    return this.history.get(pin).push([cycle, level]) > 0;
  }
}
