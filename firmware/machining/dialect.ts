// What a dialect gives the interpreter: its syntax, its codes and a few hooks. It holds no state of its own.
import type { Units } from "../machine/machine.ts";
import type { Block } from "../program/block.ts";
import type { Grammar } from "../program/expression.ts";
import type { Numbering } from "../program/labels.ts";
import type { CommentStyle } from "../program/scanner.ts";
import type { Cnc } from "./cnc.ts";
import type { Codes, Task } from "./codes.ts";
import type { Layout } from "./layout.ts";
import type { Modes } from "./modes.ts";
import type { Sign } from "./signs.ts";
import type { PanelSwitch } from "./toolpath.ts";

/** What a statement does, once its whole line has been read. */
export type Statement = (() => Task | void) & { readonly last?: boolean };

/** A statement that runs after the block's codes, and after any routine that they call. */
export function afterCodes(statement: Statement): Statement {
  return Object.assign(statement, { last: true });
}

export type Lockable = "offsets" | "programs" | "variables";

/** What a dialect's settings ask of the operator's controls. */
export interface PanelRules {
  /** The highest rapid override. */
  readonly mostRapid: number;
  /** What the operator may not turn on or change, each with the setting that locks it. */
  readonly locks: Readonly<Partial<Record<PanelSwitch | Lockable, string>>>;
}

export interface Dialect<M extends Modes = Modes> {
  readonly name: string;
  /** The units of a machine that names none. */
  readonly units: Units;
  readonly comments: CommentStyle;
  /** The work turns about Z, so a tool gets clear of it outward in X, and not upward in Z. */
  readonly turning?: true;
  /** Without one, a word's value is always a number. */
  readonly grammar?: Grammar<Cnc<M>>;
  readonly codes: Codes<M>;
  /** What tells its programs from those of other dialects. */
  readonly signs?: readonly Sign[];
  /** Letters besides G and M that may come twice in a block. */
  readonly repeatableWords: number;
  /** Letters whose number is not in whole units when it has no point. `before` scales them. */
  readonly scaledWords: number;
  /** Letters that always keep a block off the quick route. */
  readonly slowWords?: number;
  /** OWN_SPEEDS and Z_APART; rapids are straight if it is left out. */
  readonly rapidShape?: number;
  /** The lowest row of the work offset table that the operator may set; 1 if it is left out. */
  readonly firstWork?: number;
  /** The highest N, where that is less than MAX_BLOCK_NUMBER. */
  readonly lastBlockNumber?: number;
  /** For renumbering, where blocks name one another by N, or N has decimals. */
  readonly numbering?: Numbering;
  /** The codes that choose the units, where a program can. */
  readonly unitsCodes?: Readonly<Record<Units, string>>;
  /** The sign of an absolute rotary word is the way to turn, and its size the angle. */
  readonly signedAngles?: true;
  /** X words are diameters, as on a lathe. The machine's X is still a radius. */
  readonly diameterX?: boolean;

  /** Its programs are expected to call up each tool's length, and not to have Z touched off for each tool. */
  readonly expectsLengths?: true;

  /** Its settings, and how the operator sees its tables; G54 to G59 and 99 tools if it is left out. */
  readonly layout?: Layout<M>;

  /** The modes at power-up. */
  modes(machineUnits: Units): M;
  /** Runs before the first block of a program, or of an MDI line. */
  start?(cnc: Cnc<M>, mdi: boolean): Task;
  /**
   * Offered each item of a line that is not plain, before it is read as a word; `next` is its first character.
   * Returns false having read nothing, true having read it, or a statement to run before the block's codes.
   */
  read?(cnc: Cnc<M>, block: Block, next: number): Statement | boolean;
  /** Sees the whole block before its codes are looked up. It may refuse it, change its words, or add a statement. */
  before?(cnc: Cnc<M>, block: Block): Statement | void;
  /** The G number that runs for words which no code in the block reads, if any does. */
  impliedCode?(cnc: Cnc<M>, unreadWords: number, block: Block): number | undefined;
  /** Of the words that no code in the block reads, those that `after` will. */
  readsAfter?(cnc: Cnc<M>, unreadWords: number, block: Block): number;
  /** Runs after the block's codes. */
  after?(cnc: Cnc<M>, block: Block): Task | void;
  /**
   * Whether a block of only axis words, F, N and the G0 or G1 in force is now just one straight move.
   * If so it takes the quick route, and no hook or code sees it.
   */
  movesPlainly(cnc: Cnc<M>): boolean;
  /** The text of the program, or of a routine that it called, has run out. Sooner or later it must end or return. */
  ranOut(cnc: Cnc<M>): Task | void;
  /** Restores the modes that the end of a program restores. `cutShort` is for a reset or an alarm. */
  reset(cnc: Cnc<M>, cutShort?: boolean): void;
  /** In place of `Cnc.selectWork`, where one row counts from another. Nothing moves. */
  loadWork?(cnc: Cnc<M>, row: number): void;
  /** The row of the tool table whose length applies: 0 for none, and -1 for a length that the program gave. Not on a lathe. */
  lengthRow?(cnc: Cnc<M>): number;
  /** Whether the operator enters a cutter's radius, and not its diameter. Throws a ProgramError for a wrong setting. */
  entersRadius?(cnc: Cnc<M>): boolean;
  /** The words that call up the loaded tool's offsets, where those are not G43 and H. */
  toolWords?(cnc: Cnc<M>): string;
  panelRules?(cnc: Cnc<M>): PanelRules;
  /** The operator has aborted or reset, and the machine is at rest. Returns what else that switches back. */
  operatorReset?(cnc: Cnc<M>): { readonly clearsOverrides: boolean; readonly outputsOff: readonly number[] };
  /** The machine has been homed. */
  homed?(cnc: Cnc<M>): void;
  /** The modal codes in force, for display. */
  activeCodes(cnc: Cnc<M>): string[];
}

/** What a machine position on an axis is multiplied by, for a person to read. */
export function shownScale({ diameterX }: Pick<Dialect, "diameterX">, axis: number): number {
  return diameterX && axis === 0 ? 2 : 1;
}
