// The SD card, which may be put in and taken out at any time.
import type { Wiring } from "../../machine/wiring.ts";
import type { Files } from "../board.ts";
import { DirectoryFiles } from "./files.ts";
import { openInput } from "./pins.ts";
import type { Card, Directory, OpenFile, Sdk } from "./sdk.ts";

/** Asking an empty slot blocks script until the driver gives up. */
const RETRY_MS = 2000;
const NAMES_AT_ONCE = 32;

/** As in native/esp32/card_binding.c. */
const whole = (path: string): string => `/card/${path}`;

class CardDirectory implements Directory {
  private readonly openFiles = new Set<OpenFile>();

  constructor(private readonly card: Card) {}

  openFile({ path, mode }: { path: string; mode: string }): OpenFile {
    const { card, openFiles } = this;
    const descriptor = card.open(whole(path), mode);
    // A descriptor is given out again once it is closed, and would then reach another file.
    const checked = (): number => {
      if (!openFiles.has(file)) throw new Error("the card was taken out, or the file closed");
      return descriptor;
    };
    const file: OpenFile = {
      read: (into, position) => card.read(checked(), into, position),
      write: (bytes, position) => card.write(checked(), bytes, position),
      flush: () => card.flush(checked()),
      close: () => void (openFiles.delete(file) && card.close(descriptor)),
    };
    openFiles.add(file);
    return file;
  }

  status(path: string): ReturnType<Directory["status"]> {
    const size = this.card.size(whole(path));
    return { size, isFile: () => size !== undefined && size >= 0, isDirectory: () => size === -1 };
  }

  createDirectory(path: string): void {
    this.card.makeFolder(whole(path));
  }

  move(from: string, to: string): void {
    this.card.rename(whole(from), whole(to));
  }

  delete(path: string): void {
    this.card.remove(whole(path));
  }

  *scan(path: string): Iterable<string> {
    for (let first = 0; ; first += NAMES_AT_ONCE) {
      const names = this.card.list(whole(path), first, NAMES_AT_ONCE);
      yield* names;
      if (names.length < NAMES_AT_ONCE) return;
    }
  }

  unmount(): void {
    for (const file of this.openFiles) file.close();
    this.card.unmount();
  }
}

class CardFiles extends DirectoryFiles {
  // C lists files only.
  protected override listsAsFile(): boolean {
    return true;
  }
}

/** Returns a function that gives the card's files while one is in. */
export function openCard(sdk: Sdk, { card: slot }: Wiring): (() => Files | undefined) | undefined {
  if (!slot) return undefined;
  const { card, port } = sdk;
  const detected = slot.detect && openInput(sdk, slot.detect);
  const root = new CardDirectory(card);
  const files = new CardFiles(root, "the SD card", port.feedWatchdog);
  let mounted = false;
  let retryAtMs = 0;

  return () => {
    const mayBeIn = detected?.() ?? true;
    if (mounted && !(mayBeIn && card.answers())) {
      root.unmount();
      mounted = false;
    }
    if (!mounted && mayBeIn && port.nowMs() >= retryAtMs) {
      port.feedWatchdog();
      mounted = card.mount(slot.cs.number);
      if (!mounted) retryAtMs = port.nowMs() + RETRY_MS;
    }
    return mounted ? files : undefined;
  };
}
