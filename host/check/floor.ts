// How deep a program has fed, as seen from above. The grid has a fixed size, and its cells grow with the work.

const SIDE = 512;
const FINEST_MM = 0.5;

export class Floor {
  cellMm = FINEST_MM;
  private depths = new Float32Array(SIDE * SIDE).fill(Infinity);
  private left: number;
  private front: number;

  constructor(x: number, y: number) {
    this.left = x - (SIDE * FINEST_MM) / 2;
    this.front = y - (SIDE * FINEST_MM) / 2;
  }

  cut(x: number, y: number, z: number): void {
    this.cover(x, y);
    const cell = this.row(y) * SIDE + this.column(x);
    if (z < this.depths[cell]) this.depths[cell] = z;
  }

  /** Makes the grid reach this point. */
  cover(x: number, y: number): void {
    for (let column, row; (column = this.column(x)), (row = this.row(y)), !(within(column) && within(row));)
      this.double(column < 0, row < 0);
  }

  /** Whether a cut has come down to `z` within `reachMm` of the point. A cell counts if any part of it is that near. */
  reaches(x: number, y: number, z: number, reachMm: number): boolean {
    const { depths, cellMm } = this;
    const [column, row] = [this.column(x), this.row(y)];
    if (within(column) && within(row) && depths[row * SIDE + column] <= z) return true;
    const lastRow = Math.min(this.row(y + reachMm), SIDE - 1);
    for (let each = Math.max(this.row(y - reachMm), 0); each <= lastRow; each++) {
      const away = Math.max(0, Math.abs(this.front + (each + 0.5) * cellMm - y) - cellMm / 2);
      const half = Math.sqrt(Math.max(0, reachMm ** 2 - away ** 2));
      const last = each * SIDE + Math.min(this.column(x + half), SIDE - 1);
      for (let cell = each * SIDE + Math.max(this.column(x - half), 0); cell <= last; cell++)
        if (depths[cell] <= z) return true;
    }
    return false;
  }

  private column(x: number): number {
    return Math.floor((x - this.left) / this.cellMm);
  }

  private row(y: number): number {
    return Math.floor((y - this.front) / this.cellMm);
  }

  /** A merged cell keeps its deepest cut, so coarseness can hide a warning but never cause one. */
  private double(toLeft: boolean, toFront: boolean): void {
    const old = this.depths;
    const depths = (this.depths = new Float32Array(SIDE * SIDE).fill(Infinity));
    const first = (toFront ? (SIDE * SIDE) / 2 : 0) + (toLeft ? SIDE / 2 : 0);
    for (let row = 0; row < SIDE; row++)
      for (let column = 0; column < SIDE; column++) {
        const cell = first + (row >> 1) * SIDE + (column >> 1);
        depths[cell] = Math.min(depths[cell], old[row * SIDE + column]);
      }
    if (toLeft) this.left -= SIDE * this.cellMm;
    if (toFront) this.front -= SIDE * this.cellMm;
    this.cellMm *= 2;
  }
}

function within(index: number): boolean {
  return index >= 0 && index < SIDE;
}
