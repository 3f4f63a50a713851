// What the controller keeps over a power cut, and when it writes: to flash only at rest, to the card at any time.
import type { Files, Hardware } from "../board/board.ts";
import type { Resumption } from "../machining/start-point.ts";
import { Tables } from "../machining/tables.ts";
import { ProgramError } from "../program/error.ts";
import type { Programs, Source } from "../program/source.ts";
import { StorageError } from "../storage/error.ts";
import { AlarmHistory } from "../storage/history.ts";
import { Library } from "../storage/library.ts";
import { StoredRecord } from "../storage/record.ts";
import { StoredTables } from "../storage/tables.ts";

export interface Counters {
  powerOnSeconds: number;
  /** With a program running, and of that with an axis moving. */
  runSeconds: number;
  moveSeconds: number;
  lastPartSeconds: number;
  parts: number;
  /** Absent until there has been one. */
  previousPartSeconds?: number;
  toolChanges?: number;
}

/** How far an unfinished job had come. */
export interface Checkpoint extends Resumption {
  readonly program: string;
}

/** Flash and the card each keep one, and the higher count is the later. */
interface CountedCheckpoint {
  readonly count: number;
  readonly checkpoint?: Checkpoint;
}

/** How often a write that has failed is tried again. */
const RETRY_MS = 10_000;

export class Memory implements Programs {
  readonly flash: Library;
  readonly history: AlarmHistory;
  readonly tables: Tables;
  readonly counters: Counters;
  checkpoint: Checkpoint | undefined;
  /** Whether the checkpoint was taken before this power-up. */
  checkpointIsOld = true;
  /** Why a record could not be read or written. Nothing runs until the operator has seen it. */
  trouble: StorageError | undefined;
  /** Why writes still fail, once the operator has seen that. The machine works on, so that room can be made. */
  unsaved: string | undefined;
  /** Looking into the card's slot may block script, so it is done only while this is set. */
  mayWait = true;
  /** In capitals, the programs that the operator has changed since the job began. Nobody can tell which it will call. */
  readonly changedInJob: string[] = [];
  private inserted: { files: Files; library: Library; record: StoredRecord<CountedCheckpoint> } | undefined;
  private readonly tablesRecord: StoredTables;
  private readonly countersRecord: StoredRecord<Counters>;
  private readonly checkpointRecord: StoredRecord<CountedCheckpoint>;
  /** The tables are there but could not be read, so they must not be written over. */
  private readonly tablesUnread: boolean;
  /** What the cards that have been taken out added to `version`. */
  private earlierCards = 0;
  private countersDue = false;
  private count = 0;
  private countInFlash = 0;
  private countOnCard = 0;
  private retryMs = 0;

  constructor(
    files: Files,
    private readonly slot: Pick<Hardware, "card">,
  ) {
    this.flash = new Library(files);
    this.history = new AlarmHistory(files);
    this.tablesRecord = new StoredTables(files);
    this.countersRecord = new StoredRecord(files, "counters");
    this.checkpointRecord = new StoredRecord(files, "checkpoint");
    const tables = this.attempt(() => this.tablesRecord.load());
    this.tablesUnread = this.trouble !== undefined && this.trouble.reason !== "damaged";
    this.tables = tables ?? new Tables();
    const zero = { powerOnSeconds: 0, runSeconds: 0, moveSeconds: 0, lastPartSeconds: 0, parts: 0 };
    this.counters = { ...zero, ...this.attempt(() => this.countersRecord.load()) };
    this.loadCheckpoint(this.checkpointRecord);
    this.countInFlash = this.count;
    this.lookForCard();
  }

  /** The programs on the card, while one is in. */
  get card(): Library | undefined {
    this.lookForCard();
    return this.inserted?.library;
  }

  /** Rises when a program is stored, and when a card goes in or out. */
  get version(): number {
    return this.flash.revision + this.earlierCards + (this.inserted?.library.revision ?? 0);
  }

  lookForCard(): void {
    if (!this.mayWait) return;
    const files = this.slot.card;
    if (files === this.inserted?.files) return;
    this.earlierCards += 1 + (this.inserted?.library.revision ?? 0);
    this.inserted = files && { files, library: new Library(files), record: new StoredRecord(files, "checkpoint") };
    if (this.inserted && this.checkpointIsOld) this.loadCheckpoint(this.inserted.record);
    this.countOnCard = this.count;
  }

  /** Flash first, then the card. */
  open(name: string): Source | undefined {
    return this.flash.open(name) ?? this.card?.open(name);
  }

  *names(): Iterable<string> {
    yield* this.flash.names();
    yield* this.card?.names() ?? [];
  }

  refuseToEnter(name: string): void {
    if (!this.changedInJob.includes(name.toUpperCase())) return;
    throw new ProgramError(
      `${name} was changed after this job began. To go on with the new one, start from this line.`,
    );
  }

  saveCountersSoon(): void {
    this.countersDue = true;
  }

  setCheckpoint(checkpoint: Checkpoint | undefined): void {
    if (checkpoint?.move !== this.checkpoint?.move || checkpoint?.program !== this.checkpoint?.program) this.count++;
    this.checkpoint = checkpoint;
    this.checkpointIsOld = false;
  }

  /** Writes what is due and may be written now. After a failure it waits for `recover`. */
  save(atRest: boolean, tablesToo: boolean, nowMs: number): void {
    if (this.trouble || (this.unsaved && (!atRest || nowMs < this.retryMs))) return;
    if (!atRest && (!this.inserted || this.countOnCard === this.count)) return;
    try {
      if (atRest) this.saveToFlash(tablesToo);
      if (this.countOnCard !== this.count) this.inserted?.record.save(this.counted);
      this.countOnCard = this.count;
      this.unsaved = undefined;
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (this.unsaved && error.reason !== "damaged") this.unsaved = error.message;
      else this.trouble = error;
      this.retryMs = nowMs + RETRY_MS;
    }
  }

  /** The operator has seen the trouble. Damaged records are set aside; a newer release's are never given up. */
  recover(): void {
    const { trouble } = this;
    if (!trouble || trouble.reason === "newer" || this.tablesUnread) return;
    this.trouble = undefined;
    this.lookForCard();
    if (trouble.reason !== "damaged") return void (this.unsaved = trouble.message);
    const records = [
      this.tablesRecord,
      this.countersRecord,
      this.checkpointRecord,
      this.inserted?.record,
      this.history,
    ];
    for (const record of records) this.attempt(() => record?.setAside());
  }

  private get counted(): CountedCheckpoint {
    const { count, checkpoint } = this;
    return checkpoint ? { count, checkpoint } : { count };
  }

  private saveToFlash(tablesToo: boolean): void {
    if (tablesToo && this.tables.changed) {
      this.tablesRecord.save(this.tables);
      this.tables.changed = false;
    }
    if (this.countInFlash !== this.count) this.checkpointRecord.save(this.counted);
    this.countInFlash = this.count;
    if (this.countersDue) this.countersRecord.save(this.counters);
    this.countersDue = false;
    this.history.flush();
  }

  private loadCheckpoint(record: StoredRecord<CountedCheckpoint>): void {
    const stored = this.attempt(() => record.load());
    if (!stored || !(stored.count > this.count)) return;
    this.count = stored.count;
    this.checkpoint = stored.checkpoint;
  }

  /** The first trouble is the one to show, unless a newer release's record turns up. */
  private attempt<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (!this.trouble || error.reason === "newer") this.trouble = error;
      return undefined;
    }
  }
}
