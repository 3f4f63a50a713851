// What turns the spindle, as the Spindle sees it: pins or a Modbus drive.

/** 1 is clockwise (M3), -1 counter-clockwise (M4), 0 off. */
export type Direction = 1 | -1 | 0;

export interface Reading {
  readonly rpm: number;
  /** When the measurement began. It says nothing of a command given after that. */
  readonly sinceMs: number;
}

export interface Drive {
  set(direction: Direction, rpm: number): void;
  poll(nowMs: number): void;
  /** Whether the drive has taken the last direction. */
  readonly obeyed: boolean;
  /** Whether it reports its speed, which has no sign. */
  readonly reports: boolean;
  readonly reading?: Reading;
  readonly fault?: string;
}
