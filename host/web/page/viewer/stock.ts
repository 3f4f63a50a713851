// The stock in the 3D view. It is coated with layout blue, so whatever has been cut shows bright.
import { BufferAttribute, BufferGeometry, Color, DynamicDrawUsage, Mesh, MeshPhongMaterial } from "three";
import type { Stock, Triple } from "../../../virtual/solids.ts";
import type { Cutter } from "../../protocol.ts";
import { Heights } from "./heights.ts";
import { Radii } from "./radii.ts";

const BLUED = new Color("#24448f");
const BRIGHT = new Color("#d9dee5");
const SAWN = new Color("#8b949f");
const BAR_SIDES = 56;

/** A mesh whose vertices lie in rows. */
abstract class Sheet extends Mesh<BufferGeometry, MeshPhongMaterial> {
  readonly #attributes: BufferAttribute[];

  constructor(
    private readonly across: number,
    rows: number,
  ) {
    // The offset keeps a path that lies on the surface in sight.
    const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 };
    super(
      new BufferGeometry(),
      new MeshPhongMaterial({ vertexColors: true, specular: "#30343a", shininess: 24, ...offset }),
    );
    this.#attributes = ["position", "normal", "color"].map((name) => {
      const attribute = new BufferAttribute(new Float32Array(3 * across * rows), 3).setUsage(DynamicDrawUsage);
      this.geometry.setAttribute(name, attribute);
      return attribute;
    });
    const corners = [0, 1, across + 1, 0, across + 1, across];
    const index = new Uint32Array(6 * (across - 1) * (rows - 1)).map((_, i) => {
      const cell = Math.floor(i / 6);
      return cell + Math.floor(cell / (across - 1)) + corners[i % 6];
    });
    this.geometry.setIndex(new BufferAttribute(index, 1));
    // Normals keep their length until they have been interpolated, so that a wall's outweighs the floor's beside it.
    this.material.onBeforeCompile = (shader) => {
      shader.vertexShader = shader.vertexShader.replace("#include <normal_vertex>", "vNormal = transformedNormal;");
    };
    this.frustumCulled = false;
    this.receiveShadow = true;
  }

  abstract cut(from: Triple, to: Triple, cutter: Cutter): void;
  /** Brings the mesh up to date with the cuts. */
  abstract refresh(): void;

  protected put(column: number, row: number, at: Triple, [x, y, z]: Triple, { r, g, b }: Color): void {
    const [position, normal, colour] = this.#attributes;
    const vertex = row * this.across + column;
    position.setXYZ(vertex, at[0], at[1], at[2]);
    normal.setXYZ(vertex, x, y, z);
    colour.setXYZ(vertex, r, g, b);
  }

  protected upload(firstRow: number, lastRow: number): void {
    for (const attribute of this.#attributes) {
      attribute.addUpdateRange(3 * firstRow * this.across, 3 * (lastRow - firstRow + 1) * this.across);
      attribute.needsUpdate = true;
    }
  }
}
export type Workpiece = Sheet;

/** Two more vertices at each end of a row or a column make the sides: one at the top's edge, and one under it. */
export class Block extends Sheet {
  constructor(
    stock: Stock,
    private readonly heights = new Heights(stock),
  ) {
    super(heights.columns + 4, heights.rows + 4);
  }

  cut(from: Triple, to: Triple, cutter: Cutter): void {
    this.heights.cut(from, to, cutter);
  }

  refresh(): void {
    const dirty = this.heights.takeDirty();
    if (!dirty) return;
    const { columns, rows, pitch, z, stock } = this.heights;
    const { min, max } = stock;
    const inside = (i: number, count: number): number => Math.max(0, Math.min(count - 1, i));
    const heightAt = (column: number, row: number): number => z[inside(row, rows) * columns + inside(column, columns)];
    const [left, front, right, back] = dirty;
    const colour = new Color();
    for (let row = front - 2; row <= back + 2; row++)
      for (let column = left - 2; column <= right + 2; column++) {
        const [outX, outY] = [column - inside(column, columns), row - inside(row, rows)];
        const [x, y] = [min[0] + (column - outX) * pitch[0], min[1] + (row - outY) * pitch[1]];
        const height = Math.abs(outX) === 2 || Math.abs(outY) === 2 ? min[2] : heightAt(column, row);
        if (outX || outY) {
          this.put(column + 2, row + 2, [x, y, height], [Math.sign(outX), Math.sign(outY), 0], SAWN);
          continue;
        }
        let [slopeX, slopeY] = [0, 0];
        for (let aside = -1; aside <= 1; aside++) {
          const weight = aside === 0 ? 1 / 4 : 1 / 8;
          slopeX += (weight * (heightAt(column + 1, row + aside) - heightAt(column - 1, row + aside))) / pitch[0];
          slopeY += (weight * (heightAt(column + aside, row + 1) - heightAt(column + aside, row - 1))) / pitch[1];
        }
        const depth = (max[2] - height) / (max[2] - min[2]);
        // A rim is bright too, or its blue would run down the wall. Less light reaches the bottom of a cut.
        const untouched = depth < 1e-4 && Math.abs(slopeX) + Math.abs(slopeY) < 0.5;
        colour.copy(untouched ? BLUED : BRIGHT).multiplyScalar(1 - 0.6 * depth);
        this.put(column + 2, row + 2, [x, y, height], [-slopeX, -slopeY, 1], colour);
      }
    this.upload(front, back + 4);
  }
}

/** Its rows run along the outside from the chuck, down the face, and back along the bore. */
export class Bar extends Sheet {
  constructor(
    stock: Stock,
    private readonly radii = new Radii(stock),
  ) {
    super(BAR_SIDES + 1, 2 * radii.outer.length);
  }

  cut(from: Triple, to: Triple): void {
    this.radii.cut(from, to);
  }

  refresh(): void {
    if (!this.radii.takeDirty()) return;
    const { outer, inner, pitch, stock, axisX } = this.radii;
    const last = 2 * outer.length - 1;
    const outline = (row: number): [radius: number, z: number] => {
      const slice = Math.max(0, Math.min(row, last - row));
      const solid = outer[slice] > inner[slice];
      return [!solid ? 0 : row < outer.length ? outer[slice] : inner[slice], stock.min[2] + slice * pitch];
    };
    for (let row = 0; row <= last; row++) {
      const [[radius, z], before, after] = [outline(row), outline(row - 1), outline(row + 1)];
      const colour = radius > stock.max[1] - 0.001 ? BLUED : BRIGHT;
      const [outward, forward] = [after[1] - before[1] || 1e-6, before[0] - after[0]];
      for (let side = 0; side <= BAR_SIDES; side++) {
        const [x, y] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * side) / BAR_SIDES));
        this.put(side, row, [axisX + radius * x, radius * y, z], [outward * x, outward * y, forward], colour);
      }
    }
    this.upload(0, last);
  }
}
