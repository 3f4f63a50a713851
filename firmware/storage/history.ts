// The alarm history: entries wait in memory while axes move, and go to a ring of records at standstill.
import type { Files } from "../board/board.ts";
import { StoredRecord } from "./record.ts";

const PAGES = 4;
const PAGE_ENTRIES = 16;
const MAX_WAITING = 16;
const MAX_MESSAGE_LENGTH = 240;

export interface Alarm {
  readonly code: string | number;
  readonly message: string;
  /** The caller's clock. The board has no calendar, so the power-on timer serves. */
  readonly seconds: number;
  readonly program?: string;
  readonly line?: number;
}

export interface PastAlarm extends Alarm {
  /** How many alarms came straight after this one and were not kept. */
  readonly skipped?: number;
}

interface Page {
  /** Counts up for good; the page's record is this modulo PAGES. */
  readonly page: number;
  readonly alarms: PastAlarm[];
}

export class AlarmHistory {
  private readonly waiting: PastAlarm[] = [];
  /** The number of the page being filled, once it has been looked for. */
  private newest: number | undefined;

  constructor(private readonly files: Files) {}

  /** Touches no file. In a flood the first alarms are kept, since they name the cause. */
  add(alarm: Alarm): void {
    const { waiting } = this;
    if (waiting.length < MAX_WAITING) {
      waiting.push({ ...alarm, message: alarm.message.slice(0, MAX_MESSAGE_LENGTH) });
      return;
    }
    const last = waiting.pop()!;
    waiting.push({ ...last, skipped: (last.skipped ?? 0) + 1 });
  }

  get unsaved(): boolean {
    return this.waiting.length > 0;
  }

  /** Call at standstill. After a StorageError, what was not written still waits. */
  flush(): void {
    if (!this.unsaved) return;
    let page = this.newestPage();
    let alarms = this.alarmsOn(page);
    while (this.unsaved) {
      if (alarms.length === PAGE_ENTRIES) [page, alarms] = [page + 1, []];
      const added = this.waiting.slice(0, PAGE_ENTRIES - alarms.length);
      alarms = alarms.concat(added);
      // A save that fails may still have reached the disk.
      this.newest = undefined;
      this.record(page).save({ page, alarms });
      this.newest = page;
      this.waiting.splice(0, added.length);
    }
  }

  /** Newest first, with one page in memory at a time. Never writes. */
  *entries(): Iterable<PastAlarm> {
    yield* this.waiting.slice().reverse();
    const newest = this.newestPage();
    for (let page = newest; page >= 0 && page > newest - PAGES; page--) yield* this.alarmsOn(page).reverse();
  }

  /** After `flush` or `entries` has reported damage: gives up the damaged pages and keeps the rest. */
  setAside(): void {
    this.newest = undefined;
    for (let page = 0; page < PAGES; page++) this.record(page).setAside();
  }

  private newestPage(): number {
    if (this.newest !== undefined) return this.newest;
    let newest = 0;
    for (let page = 0; page < PAGES; page++) newest = Math.max(newest, this.record(page).load()?.page ?? 0);
    return (this.newest = newest);
  }

  private alarmsOn(page: number): PastAlarm[] {
    return this.record(page).load()?.alarms ?? [];
  }

  private record(page: number): StoredRecord<Page> {
    return new StoredRecord(this.files, `alarms-${page % PAGES}`);
  }
}
