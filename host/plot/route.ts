// A tool path as one chain of strokes, in the form that travels to a browser.

/** In `tools`, a stroke that is a rapid. */
export const NO_TOOL = -1;

/** Stroke i runs from point i to point i + 1. */
export interface Route {
  /** x, y, z, x, y, z and so on, in millimetres. */
  readonly points: Float32Array;
  readonly tools: Int32Array;
  /** Where each stroke comes from: a row of the listing, in which the lines of all programs follow each other. */
  readonly rows: Int32Array;
}

const BYTES_A_POINT = 12;
const BYTES_A_STROKE = BYTES_A_POINT + 8;

export function packRoute({ points, tools, rows }: Route): Uint8Array {
  const bytes = new Uint8Array(BYTES_A_POINT + tools.length * BYTES_A_STROKE);
  new Float32Array(bytes.buffer).set(points);
  new Int32Array(bytes.buffer).set(tools, points.length);
  new Int32Array(bytes.buffer).set(rows, points.length + tools.length);
  return bytes;
}

export function unpackRoute(buffer: ArrayBuffer): Route {
  const strokes = (buffer.byteLength - BYTES_A_POINT) / BYTES_A_STROKE;
  const points = new Float32Array(buffer, 0, 3 * (strokes + 1));
  return {
    points,
    tools: new Int32Array(buffer, points.byteLength, strokes),
    rows: new Int32Array(buffer, points.byteLength + 4 * strokes, strokes),
  };
}

/** What a 3D plot holds besides its route. */
export interface PlotSheet {
  readonly title: string;
  readonly units: "mm" | "inch";
  readonly turning: boolean;
  readonly diameterX: boolean;
  /** Where the camera starts. */
  readonly view: "iso" | "top" | "front" | "side";
  readonly note: string;
  readonly programs: readonly { readonly name: string; readonly lines: readonly string[] }[];
}
