// What the controller keeps over a power cut, and when it writes: to flash only at rest, to the card at any time.
import type { Files } from "../board/board.ts";
import { Tables, type TablesJson } from "../machining/tables.ts";
import type { Programs, Source } from "../program/source.ts";
import { StorageError } from "../storage/error.ts";
import { AlarmHistory } from "../storage/history.ts";
import { Library } from "../storage/library.ts";
import { StoredRecord } from "../storage/record.ts";

export interface Counters {
  powerOnSeconds: number;
  /** With a program running, and of that with an axis moving. */
  runSeconds: number;
  moveSeconds: number;
  lastPartSeconds: number;
  parts: number;
}

/** How far an unfinished job had come. */
export interface Checkpoint {
  readonly program: string;
  readonly line: number;
  /** The move's number from the start of the run, and where in it the tool was. */
  readonly move: number;
  readonly position: readonly number[];
}

export const TABLES_RECORD = "tables";

export class Memory implements Programs {
  readonly flash: Library;
  readonly card: Library | undefined;
  readonly history: AlarmHistory;
  readonly tables: Tables;
  readonly counters: Counters;
  checkpoint: Checkpoint | undefined;
  /** Why a record could not be read or written. Nothing runs until the operator has seen it. */
  trouble: StorageError | undefined;
  private readonly tablesRecord: StoredRecord<TablesJson>;
  private readonly countersRecord: StoredRecord<Counters>;
  private readonly checkpointRecord: StoredRecord<Checkpoint | null>;
  private countersDue = false;
  private checkpointDue = false;

  constructor(files: Files, card: Files | undefined) {
    this.flash = new Library(files);
    this.card = card && new Library(card);
    this.history = new AlarmHistory(files);
    this.tablesRecord = new StoredRecord(files, TABLES_RECORD);
    this.countersRecord = new StoredRecord(files, "counters");
    this.checkpointRecord = new StoredRecord(card ?? files, "checkpoint");
    const tables = this.attempt(() => this.tablesRecord.load());
    this.tables = tables ? Tables.fromJSON(tables) : new Tables();
    const zero = { powerOnSeconds: 0, runSeconds: 0, moveSeconds: 0, lastPartSeconds: 0, parts: 0 };
    this.counters = { ...zero, ...this.attempt(() => this.countersRecord.load()) };
    this.checkpoint = this.attempt(() => this.checkpointRecord.load()) ?? undefined;
  }

  /** Flash first, then the card. */
  open(name: string): Source | undefined {
    return this.flash.open(name) ?? this.card?.open(name);
  }

  *names(): Iterable<string> {
    yield* this.flash.names();
    if (this.card) yield* this.card.names();
  }

  saveCountersSoon(): void {
    this.countersDue = true;
  }

  setCheckpoint(checkpoint: Checkpoint | undefined): void {
    this.checkpointDue ||=
      checkpoint?.move !== this.checkpoint?.move || checkpoint?.program !== this.checkpoint?.program;
    this.checkpoint = checkpoint;
  }

  /** Writes what is due and may be written now. After a failure it waits for `recover`. */
  save(atRest: boolean, tablesToo: boolean): void {
    if (this.trouble) return;
    this.attempt(() => {
      if (this.checkpointDue && (atRest || this.card)) {
        this.checkpointRecord.save(this.checkpoint ?? null);
        this.checkpointDue = false;
      }
      if (!atRest) return;
      if (tablesToo && this.tables.changed) {
        this.tablesRecord.save(this.tables.toJSON());
        this.tables.changed = false;
      }
      if (this.countersDue) this.countersRecord.save(this.counters);
      this.countersDue = false;
      this.history.flush();
    });
  }

  /** The operator has seen the trouble. Damaged records are set aside; a newer release's are never given up. */
  recover(): void {
    const reason = this.trouble?.reason;
    if (reason === "newer") return;
    this.trouble = undefined;
    if (reason !== "damaged") return;
    this.attempt(() => {
      for (const record of [this.tablesRecord, this.countersRecord, this.checkpointRecord, this.history])
        record.setAside();
    });
  }

  private attempt<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (this.trouble?.reason !== "newer") this.trouble = error;
      return undefined;
    }
  }
}
