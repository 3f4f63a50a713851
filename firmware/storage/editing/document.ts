// A program that is being edited: pieces of the stored file, of what was typed, and of scratch files. Offsets count units.
import { encodeText, unitBytes } from "../../program/coding.ts";
import { formOf, type Form } from "../../program/form.ts";
import { whyNotText } from "../../program/soundness.ts";
import type { Place, Source } from "../../program/source.ts";
import { readExactly, STEP_BYTES, writeProgram, type Disk, type Steps } from "../disk.ts";
import { StorageError } from "../error.ts";
import { missing, type ProgramFile } from "../library.ts";
import { quoted } from "../names.ts";
import { hasFile, joined, lengthOf, partOf, piece, type Pieces } from "./pieces.ts";
import { Scratch } from "./scratch.ts";

/** A piece's file, where it is not a scratch file. */
const [STORED, TYPED] = [0, -1];
const UNDO_DEPTH = 10;
const MOST_PIECES = 150;
const MOST_TYPED_BYTES = 2048;
/** A clipboard of up to this outlasts a save. */
export const KEPT_CLIP_BYTES = 1024;
/** Offsets are 32-bit. */
const MOST_BYTES = 2 ** 30;
/** An undo is the byte and length to take out, a Spot's three numbers, and then the pieces to put back. */
const UNDO_HEAD = 5;

/** Where a change is: the line to show, and a place above it that the change left as it was. */
export interface Spot {
  readonly line: number;
  readonly above: Place;
}

/** ASCII in place of some units. */
export interface Substitution {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export class Document implements Source {
  size = 0;
  form!: Form;
  /** A new one after each change. */
  spot!: Spot;
  clip: Pieces | undefined;
  /** The last byte that was read, which tells how far a long job has come. */
  reached = 0;
  private pieces!: Pieces;
  private typed = new Uint8Array(0);
  private undos: Int32Array[] = [];
  /** Since the last save, less those undone. */
  private changes = 0;
  private stored: ProgramFile | undefined;
  private readonly scratch: Scratch;

  /** Documents that may be open at once need a scratch folder each. */
  constructor(
    readonly disk: Disk,
    readonly name: string,
    scratchFolder = "editing",
  ) {
    this.scratch = new Scratch(disk, scratchFolder);
    this.reload(1);
  }

  get changed(): boolean {
    return this.changes > 0;
  }

  get canUndo(): boolean {
    return this.undos.length > 0;
  }

  /** With no changes to lose, it lets a transfer replace the stored program. It must then be reloaded. */
  get stale(): boolean {
    return this.stored === undefined;
  }

  get unitBytes(): number {
    return unitBytes(this.form.coding);
  }

  /** Starts afresh from the stored program. */
  reload(line: number): void {
    this.close();
    const stored = this.open();
    try {
      const refusal = stored.size > MOST_BYTES ? "it is over 1 GB. Edit it on a PC." : whyNotText(stored);
      if (refusal) throw new StorageError(`Cannot open ${quoted(this.name)}: ${refusal}`, "damaged");
    } catch (error) {
      this.close();
      throw error;
    }
    const form = formOf(stored);
    this.size = stored.size;
    this.form = { ...form, end: Math.min(form.end, Math.floor(stored.size / unitBytes(form.coding))) };
    this.pieces = piece(STORED, 0, stored.size);
    this.spot = { line, above: { offset: form.first, line: 1 } };
  }

  read(into: Uint8Array, offset: number): number {
    const end = Math.min(offset + into.length, this.size);
    this.readPieces(partOf(this.pieces, offset, end), into);
    this.reached = end;
    return Math.max(0, end - offset);
  }

  /** Gives up the changes. */
  close(): void {
    this.undos = [];
    this.changes = 0;
    this.clip = undefined;
    this.typed = new Uint8Array(0);
    this.scratch.keepOnly(() => false);
    this.release();
  }

  encode(text: string): Uint8Array {
    return encodeText(text, this.form.coding);
  }

  /** Pieces for new bytes. */
  keep(bytes: Uint8Array): Pieces {
    const { length } = this.typed;
    if (length + bytes.length > MOST_TYPED_BYTES) throw crowded();
    const typed = new Uint8Array(length + bytes.length);
    typed.set(this.typed);
    typed.set(bytes, length);
    this.typed = typed;
    return piece(TYPED, length, bytes.length);
  }

  part(from: number, to: number): Pieces {
    return partOf(this.pieces, from * this.unitBytes, to * this.unitBytes);
  }

  /** One change that can be undone. */
  replace(from: number, to: number, pieces: Pieces, spot: Spot): void {
    const removed = this.part(from, to);
    const length = lengthOf(pieces);
    if (this.size + length > MOST_BYTES) throw new StorageError("A program cannot grow over 1 GB. Split it.", "full");
    if (this.pieces.length - removed.length + pieces.length > 3 * MOST_PIECES) throw crowded();
    const undo = new Int32Array(UNDO_HEAD + removed.length);
    undo.set([from * this.unitBytes, length, spot.line, spot.above.offset, spot.above.line]);
    undo.set(removed, UNDO_HEAD);
    this.splice(undo[0], to * this.unitBytes, pieces, spot);
    this.changes++;
    if (this.undos.push(undo) > UNDO_DEPTH) this.undos.shift();
  }

  undo(): void {
    const undo = this.undos.pop()!;
    const [from, length, line, offset, aboveLine] = undo.subarray(0, UNDO_HEAD);
    this.splice(from, from + length, undo.subarray(UNDO_HEAD), { line, above: { offset, line: aboveLine } });
    this.changes--;
  }

  /** Any number of substitutions, in rising order, as one change. Undefined only passes the turn. Returns their count. */
  *rewrite(substitutions: Iterable<Substitution | undefined>, line: number): Steps<number> {
    const tally = { count: 0, bytes: 0 };
    this.dropUnusedFiles();
    try {
      const file = yield* this.scratch.write(this.rewritten(substitutions, tally));
      const { first, end } = this.form;
      if (tally.count > 0)
        this.replace(first, end, piece(file, 0, tally.bytes), { line, above: { offset: first, line: 1 } });
      return tally.count;
    } finally {
      this.dropUnusedFiles();
    }
  }

  /** If it fails, the stored program and the changes both stay. Nothing before a save can be undone. */
  *save(at: Place, beforeCommit: () => void): Steps {
    const { clip } = this;
    const clipped = clip && lengthOf(clip) <= KEPT_CLIP_BYTES ? new Uint8Array(lengthOf(clip)) : undefined;
    if (clipped) this.readPieces(clip!, clipped);
    try {
      yield* writeProgram(this.disk, this.name, this, () => {
        beforeCommit();
        this.release();
      });
    } catch (error) {
      if (this.stale) this.open();
      throw error;
    }
    const { first } = this.form;
    this.reload(at.line);
    if (first === this.form.first) this.spot = { line: at.line, above: at };
    this.clip = clipped && this.keep(clipped);
  }

  private open(): ProgramFile {
    this.stored = this.disk.library.open(this.name, () => void (this.changed || this.release()));
    if (!this.stored) throw missing(this.name);
    return this.stored;
  }

  private release(): void {
    const { stored } = this;
    this.stored = undefined;
    stored?.close();
  }

  private splice(fromByte: number, toByte: number, pieces: Pieces, spot: Spot): void {
    const { size, form } = this;
    const growth = lengthOf(pieces) - (toByte - fromByte);
    this.pieces = joined(joined(partOf(this.pieces, 0, fromByte), pieces), partOf(this.pieces, toByte, size));
    this.size += growth;
    this.form = { ...form, end: form.end + growth / this.unitBytes };
    this.spot = spot;
  }

  private readPieces(pieces: Pieces, into: Uint8Array): void {
    if (!this.stored) throw new StorageError(`${quoted(this.name)} has just been replaced. Try again.`, "busy");
    for (let index = 0, at = 0; index < pieces.length; index += 3) {
      const file = pieces[index];
      const start = pieces[index + 1];
      const part = into.subarray(at, (at += pieces[index + 2]));
      if (file === TYPED) part.set(this.typed.subarray(start, start + part.length));
      else if (file === STORED) readExactly(this.stored, part, start);
      else this.scratch.read(file, part, start);
    }
  }

  /** The text with its substitutions, in full buffers. */
  private *rewritten(
    substitutions: Iterable<Substitution | undefined>,
    tally: { count: number; bytes: number },
  ): Iterable<Uint8Array | undefined> {
    const { unitBytes: width, form } = this;
    const buffer = new Uint8Array(STEP_BYTES);
    let filled = 0;
    function* copy(
      read: (into: Uint8Array, offset: number) => unknown,
      from: number,
      to: number,
    ): Iterable<Uint8Array> {
      tally.bytes += to - from;
      while (from < to) {
        const part = buffer.subarray(filled, Math.min(STEP_BYTES, filled + to - from));
        read(part, from);
        from += part.length;
        filled = (filled + part.length) % STEP_BYTES;
        if (filled === 0) yield buffer;
      }
    }
    const own = this.read.bind(this);
    let done = form.first * width;
    for (const each of substitutions) {
      if (each) {
        const bytes = this.encode(each.text);
        yield* copy(own, done, each.from * width);
        yield* copy((into, at) => into.set(bytes.subarray(at, at + into.length)), 0, bytes.length);
        done = each.to * width;
        tally.count++;
      }
      yield;
    }
    if (tally.count === 0) return;
    yield* copy(own, done, form.end * width);
    yield buffer.subarray(0, filled);
  }

  private dropUnusedFiles(): void {
    this.scratch.keepOnly(
      (file) =>
        hasFile(this.pieces, file) ||
        (this.clip !== undefined && hasFile(this.clip, file)) ||
        this.undos.some((undo) => hasFile(undo.subarray(UNDO_HEAD), file)),
    );
  }
}

function crowded(): StorageError {
  return new StorageError("Memory holds no more changes. Press SAVE, then go on.", "full");
}
