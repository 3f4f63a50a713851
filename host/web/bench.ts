// All that stands around the controller in xsmill sim: the power, the door, the tool in the spindle and the stock.
import { KEYS } from "../../firmware/board/pendant.ts";
import { describeSuspicion, findEvidence, strongest } from "../../firmware/dialects/detect.ts";
import type { Status } from "../../firmware/control/status.ts";
import { MOTOR_COUNT } from "../../firmware/machine/machine.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { TOOL_LENGTH, Tables } from "../../firmware/machining/tables.ts";
import { whyNotText } from "../../firmware/program/soundness.ts";
import { bytesSource } from "../../firmware/program/text-source.ts";
import { crcText } from "../../firmware/storage/crc32.ts";
import { PROGRAMS_FOLDER } from "../../firmware/storage/library.ts";
import { NEW } from "../../firmware/storage/replace.ts";
import { harmless } from "../cli/diagnostic.ts";
import { packRoute } from "../plot/route.ts";
import { FirmwareCrash } from "../virtual/crash.ts";
import type { LiveMill } from "../virtual/live.ts";
import { Refused } from "../virtual/operator.ts";
import type { Stock, Triple } from "../virtual/solids.ts";
import { PLAIN_CUTTER } from "./cutters.ts";
import { Hands } from "./hands.ts";
import { Preview, type Tooling } from "./preview.ts";
import type { Cutter, FromPage, Latch, Panel, Scene, ToolState } from "./protocol.ts";
import { Shelf } from "./shelf.ts";
import { plainStock, stockFor, withBore } from "./stock.ts";
import { IN_AIR, Trail } from "./trail.ts";

const PROBE: Cutter = { radius: 2, rise: 0 };
const LOOK_MS = 250;
const PREVIEW_STEPS = 400;
/** The table of an axis without soft limits ends this far from the stock. */
const TABLE_MM = 200;
const AT_REST = ["idle", "held", "alarm"];

export class Bench implements Tooling {
  readonly shelf: Shelf;
  readonly hands: Hands;
  /** These three are replaced when they change. */
  scene!: Scene;
  trail: Trail;
  route: Uint8Array | undefined;

  readonly #latches: Record<Latch, boolean> = { emergency: false, door: false, power: true, probe: false, bore: false };
  /** Each tool is as long as the tables said when the mill was made. */
  readonly #trueTools: Tables;
  #speed = 1;
  #tool = 0;
  #reach: Triple = [0, 0, 0];
  #cutters = new Map<number, Cutter>();
  #program = "";
  #note = "";
  #preview: Preview | undefined;
  #previewed = "";
  #wantsStock = true;
  #looked = { state: "", atMs: 0 };

  constructor(
    readonly live: LiveMill,
    private readonly dialect: Dialect,
    private readonly maxBlocks?: number,
  ) {
    const { mill } = live;
    this.shelf = new Shelf(mill);
    this.hands = new Hands(mill);
    this.#trueTools = this.shelf.tables();
    this.trail = new Trail(this.#tip());
    this.#restock(plainStock([0, 0, 0], this.#tip(), !!dialect.turning));
    mill.sample((_, steps) => this.#follow(steps));
    live.onSlice.push(() => this.#poll());
    live.speed = () => this.#pace();
  }

  get setterZ(): number | undefined {
    return this.live.mill.mechanics.toolSetter?.z;
  }

  reach(tool: number): Triple {
    const entry = (column: string): number | undefined => this.#trueTools.get(column, tool);
    if (this.dialect.turning) return [-(entry("toolX") ?? 0), 0, -(entry("toolZ") ?? 0)];
    const length = entry(TOOL_LENGTH);
    return [0, 0, length === undefined ? 0 : (this.setterZ ?? 0) - length];
  }

  get panel(): Panel {
    const machine = `${this.dialect.name} · ${this.live.mill.machine.units}`;
    return { latches: this.#latches, speed: this.#speed, machine, program: this.#program, note: this.#note };
  }

  get tool(): ToolState {
    return { tip: this.#tip(), cutter: this.#cutter, spinning: this.#spinning, probe: this.#latches.probe };
  }

  /** `page` is whoever sent it. */
  obey(page: object, message: FromPage): void {
    const { hands } = this;
    if (message.type === "key") hands.press(page, message.key, message.on);
    else if (message.type === "button") hands.press(page, message.name, message.on);
    else if (message.type === "release") hands.release(page);
    else if (message.type === "wheel") hands.turn(message.clicks);
    else if (message.type === "speed") this.#speed = message.speed;
    else if (message.type === "latch") this.#latch(message.name, message.on);
    else this.#wantsStock = true;
  }

  /** Stores a program, selects it and gives it fresh stock. Throws a Refused that says why not. */
  load(name: string, bytes: Uint8Array): void {
    const { mill, operator } = this.live;
    if (!mill.running) throw new Refused("The power is off. Switch it on first.");
    if (operator.state !== "idle") throw new Refused("The machine is not at rest. Let it finish, or press RESET.");
    const why = whyNotText(bytesSource(bytes));
    if (why) throw new Refused(`${name}: ${why}`);
    // The controller makes and commits the draft, so that its list and its editor know. Sending the bytes would be slow.
    operator.request({ do: "put", path: `${PROGRAMS_FOLDER}/${name}` });
    this.shelf.put(name, bytes, NEW);
    operator.request({ do: "commit", size: 0, crc32: crcText(0) });
    this.select(name);
  }

  select(program: string): void {
    this.live.operator.request({ do: "select", program });
    // START runs a program only once a key has shown that there is a pendant. SHIFT twice changes nothing else.
    for (let presses = 0; presses < 2; presses++) {
      this.live.mill.pendant.down(KEYS.indexOf("SHIFT"));
      this.live.mill.pendant.up(KEYS.indexOf("SHIFT"));
    }
    this.#wantsStock = true;
    this.#dropPreview();
    this.#look();
  }

  /** A key is held for a person's moment, and a message must stay long enough to be read: both take real time. */
  #pace(): number {
    if (this.hands.busy) return this.#speed;
    const { operator, mill } = this.live;
    return this.hands.holding || !mill.running || AT_REST.includes(operator.state) ? 1 : this.#speed;
  }

  #latch(name: Latch, on: boolean): void {
    if (this.#latches[name] === on) return;
    this.#latches[name] = on;
    if (name === "power") this.live.switchPower(on);
    else if (name === "probe") this.#fit(this.#tool);
    else if (name === "bore") this.#place(this.scene.stock);
    else this.hands.latch(name, on);
  }

  #poll(): void {
    const { mill, operator } = this.live;
    this.hands.poll();
    this.#preview?.advance(PREVIEW_STEPS);
    if (this.#preview?.done) this.#show(this.#preview);
    // Asking takes script's time, which a job needs. Only a changer swaps tools without a stop.
    const mayAsk = AT_REST.includes(operator.state) || mill.machine.toolChange.program !== undefined;
    const due = operator.state !== this.#looked.state || mill.nowMs > this.#looked.atMs + LOOK_MS;
    if (mill.running && due && (mayAsk || (this.#wantsStock && !this.#preview))) this.#look();
    this.#looked.state = operator.state;
  }

  #look(): void {
    const { mill, operator } = this.live;
    this.#looked.atMs = mill.nowMs;
    let status: Status & { readonly selected?: string };
    try {
      status = operator.status();
    } catch (error) {
      // It is restarting, or has a bad machine file.
      if (error instanceof FirmwareCrash) throw error;
      return;
    }
    this.#fit(status.prompt?.reason === "tool" ? status.prompt.tool! : status.tool);
    const program = status.selected ?? "";
    const version = `${program}/${mill.flash.changes + mill.card.changes}`;
    if (this.#preview || (!this.#wantsStock && (status.state !== "idle" || version === this.#previewed))) return;
    this.#previewed = version;
    this.#program = harmless(program);
    this.#begin(program, status);
  }

  #begin(name: string, { position, offsets, switches }: Status): void {
    const { dialect, shelf, maxBlocks } = this;
    const source = shelf.open(name);
    if (source) {
      const setup = { units: "mm", start: position, blockDelete: switches.blockSkip } as const;
      const { machine } = this.live.mill;
      this.#preview = new Preview(
        { dialect, machine, setup, maxBlocks, tables: shelf.tables(), programs: shelf, name, source },
        this,
      );
      return;
    }
    const { X = 0, Y = 0, Z = 0 } = offsets.work;
    if (this.#wantsStock)
      this.#restock(plainStock([dialect.diameterX ? X / 2 : X, Y, Z], this.#tip(), !!dialect.turning));
    this.#wantsStock = false;
    this.route = undefined;
    this.#note = "";
  }

  #show(preview: Preview): void {
    this.#preview = undefined;
    this.route = packRoute(preview.route());
    this.#cutters = preview.cutters();
    this.#note = harmless(this.#noteOn(preview));
    if (!this.#wantsStock) return;
    this.#wantsStock = false;
    const widest = Math.max(0, ...Array.from(this.#cutters.values(), ({ radius }) => radius));
    this.#restock(
      preview.cuts.empty ? plainStock(preview.origin, this.#tip(), !!this.dialect.turning) : stockFor(preview, widest),
    );
  }

  #noteOn({ job, error, turned }: Preview): string {
    const source = this.shelf.open(job.name);
    const search = source && findEvidence(source, this.dialect);
    let found = search?.next();
    while (found && !found.done) found = search!.next();
    source?.close();
    const evidence = found && strongest(found.value);
    if (evidence) return `Line ${evidence.line}: ${describeSuspicion(evidence, this.dialect)}`;
    if (error) return `The path is drawn up to line ${error.line} of ${error.program}: ${error.message}`;
    return turned ? "Moves of the rotary axes are not drawn." : "";
  }

  #dropPreview(): void {
    this.#preview?.close();
    this.#preview = undefined;
  }

  #restock(stock: Stock): void {
    this.trail = new Trail(this.#tip());
    this.#place(stock);
  }

  #place(block: Stock): void {
    const { mechanics, machine } = this.live.mill;
    const turning = !!this.dialect.turning;
    const stock = (mechanics.stock = withBore(block, this.#latches.bore && !turning));
    const edge = (axis: number, end: "min" | "max"): number => {
      const limit = machine.axes[axis]?.[end];
      const beyond = stock[end][axis] + (end === "min" ? -1 : 1) * (Number.isFinite(limit) ? 10 : TABLE_MM);
      return Number.isFinite(limit) ? Math[end](limit!, beyond) : beyond;
    };
    const table = [edge(0, "min"), edge(1, "min"), edge(0, "max"), edge(1, "max")] as const;
    this.scene = { turning, stock, setter: mechanics.toolSetter, table };
  }

  #fit(tool: number): void {
    this.#tool = tool;
    this.#reach = this.reach(tool);
    const stylusRadiusMm = this.#latches.probe ? PROBE.radius : undefined;
    this.live.mill.mechanics.tool = { lengthMm: -this.#reach[2], stylusRadiusMm };
  }

  get #cutter(): Cutter {
    return this.#latches.probe ? PROBE : (this.#cutters.get(this.#tool) ?? PLAIN_CUTTER);
  }

  get #spinning(): boolean {
    return this.live.mill.mechanics.outputs.has("spindleOn");
  }

  #tip(steps = (motor: number): number => this.live.mill.mechanics.steps(motor)): Triple {
    const { carriages } = this.live.mill.mechanics;
    const at = (motor: number): number => (carriages[motor]?.positionAt(steps(motor)) ?? 0) + this.#reach[motor];
    return [at(0), at(1), at(2)];
  }

  #follow(steps: Int32Array): void {
    const cutter = this.#spinning && !this.#latches.probe ? this.#cutter : IN_AIR;
    for (let row = 0; row < steps.length; row += MOTOR_COUNT)
      this.trail.add(
        this.#tip((motor) => steps[row + motor]),
        cutter,
      );
  }
}
