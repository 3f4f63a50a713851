// The interpreter's tables, variables, modes and offsets at one moment, to go back to.
import type { Frame } from "./frame.ts";
import type { Interpreter } from "./interpreter.ts";
import type { Modes } from "./modes.ts";
import type { Tables } from "./tables.ts";

export class Snapshot {
  private readonly tables: Tables;
  private readonly volatile: Tables;
  private readonly modes: Modes;
  private readonly frame: Float64Array;
  private readonly mapping: Frame["mapping"];
  private readonly named: Map<number | string, number>;

  constructor(private readonly interpreter: Interpreter) {
    const { modes, frame, named, tables, volatile } = interpreter.cnc;
    this.modes = { ...modes };
    this.frame = frame.state.slice();
    this.mapping = frame.mapping;
    this.named = new Map(named);
    this.tables = tables.copy();
    this.volatile = volatile.copy();
  }

  /** Whether the heap can hold this beside the tables as they are now. */
  get fits(): boolean {
    const { tables, volatile } = this.interpreter.cnc;
    return tables.roomBeside(this.tables.bytesApartFrom(tables) + this.volatile.bytesApartFrom(volatile));
  }

  /** Ends the run first, so that nothing which it left unfinished writes afterwards. */
  restore(): void {
    const { interpreter } = this;
    const { modes, frame, named, tables, volatile } = interpreter.cnc;
    interpreter.reset();
    tables.revertTo(this.tables);
    volatile.revertTo(this.volatile);
    Object.assign(modes, this.modes);
    frame.state.set(this.frame);
    frame.mapping = this.mapping;
    named.clear();
    for (const [name, value] of this.named) named.set(name, value);
  }
}
