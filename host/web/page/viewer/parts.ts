// The machine's parts in the 3D view: table, chuck, tool setter and tools. A tool's origin is its tip.
import {
  BoxGeometry,
  type BufferGeometry,
  ExtrudeGeometry,
  Group,
  LatheGeometry,
  Mesh,
  MeshPhongMaterial,
  Shape,
  SphereGeometry,
  Vector2,
} from "three";
import { BALL, type Scene, type ToolState } from "../../protocol.ts";

const STEEL = "#aab2bc";
const DARK_STEEL = "#4c545f";
const CAST_IRON = "#353b44";
const GOLD = "#e0b040";
const PAINT = "#2b3038";
const RUBY = "#e0284a";
const PLATE_MM = 8;
const MOST_SLOTS = 40;
const SLOT = { pitch: 50, width: 10, depth: 9 };

function solid(geometry: BufferGeometry, color: string, specular = "#555"): Mesh {
  const mesh = new Mesh(geometry, new MeshPhongMaterial({ color, specular, shininess: 45 }));
  mesh.castShadow = mesh.receiveShadow = true;
  return mesh;
}

function block(color: string, [x0, x1]: number[], [y0, y1]: number[], [z0, z1]: number[]): Mesh {
  const box = new BoxGeometry(x1 - x0, y1 - y0, z1 - z0).translate((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2);
  return solid(box, color, "#14161a");
}

/** Turned about Z, from pairs of radius and height. Each corner is given twice, which keeps it sharp. */
function turned(color: string, outline: number[][]): Mesh {
  const points = outline.flatMap(([radius, z]) => [new Vector2(radius, z), new Vector2(radius, z)]);
  return solid(new LatheGeometry(points, 48).rotateX(Math.PI / 2), color);
}

function disc(color: string, radius: number, bottom: number, top: number, bevel = 0): Mesh {
  const radii = [0, radius - bevel, radius, radius, radius - bevel, 0];
  const heights = [bottom, bottom, bottom + bevel, top - bevel, top, top];
  return turned(
    color,
    radii.map((each, i) => [each, heights[i]]),
  );
}

/** A slotted table, the plate that the stock lies on, and the tool setter. */
export function millBed({ stock: { min, max }, table: [left, front, right, back], setter }: Scene): Group {
  const top = Math.min(min[2] - PLATE_MM, (setter?.z ?? Infinity) - 20);
  const bed = new Group().add(
    block("#181b20", [left, right], [front, back], [top - 35, top - SLOT.depth]),
    block(DARK_STEEL, [min[0] - 7, max[0] + 7], [min[1] - 7, max[1] + 7], [top, min[2] - 0.02]),
  );
  const pitch = Math.max(SLOT.pitch, (back - front) / MOST_SLOTS);
  for (let y = front; y < back; y += pitch) {
    const land = [y, y + pitch >= back ? back : y + pitch - SLOT.width];
    bed.add(block(CAST_IRON, [left, right], land, [top - SLOT.depth, top]));
  }
  if (!setter) return bed;
  const { x, y, z, diameterMm } = setter;
  const post = new Group().add(
    disc(PAINT, diameterMm * 1.3, top, top + 5, 1),
    disc(DARK_STEEL, diameterMm * 0.85, top, z - 8, 1),
    disc(PAINT, diameterMm * 0.3, top, z - 3),
    disc(STEEL, diameterMm / 2, z - 3, z, 0.3),
  );
  post.position.set(x, y, 0);
  return bed.add(post);
}

export function chuck({ stock: { min, max } }: Scene): Group {
  const [radius, face] = [max[1], min[2]];
  const body = Math.max(2.2 * radius, radius + 20);
  const parts = new Group().add(
    disc(DARK_STEEL, body, face - 0.8 * body, face - 6, 2),
    disc(PAINT, 0.7 * body, face - 1.6 * body, face - 8),
  );
  for (const third of [0, 1, 2]) {
    const width = [-0.14 * body, 0.14 * body];
    const jaw = new Group().add(
      block(STEEL, [radius, (radius + body) / 2], width, [face - 6, face + 6]),
      block(STEEL, [(radius + body) / 2, 0.96 * body], width, [face - 6, face]),
    );
    parts.add(jaw.rotateZ(((third + 0.5) * 2 * Math.PI) / 3));
  }
  parts.position.x = (min[0] + max[0]) / 2;
  return parts;
}

export function millTool({ cutter: { radius, rise }, probe }: ToolState): Group {
  const tool = new Group();
  const length = probe ? 44 : Math.max(24, 4 * radius);
  if (probe) {
    const ball = solid(new SphereGeometry(radius).translate(0, 0, radius), RUBY);
    tool.add(ball, disc(STEEL, radius / 2, radius, length), disc(PAINT, 11, length - 16, length, 4));
  } else {
    const end = Array.from({ length: 9 }, (_, i) => {
      const angle = (i * Math.PI) / 16;
      const out = radius * Math.sin(angle);
      return [out, rise === BALL ? radius * (1 - Math.cos(angle)) : rise * out];
    });
    const flutes = [radius, 0.6 * length];
    tool.add(turned(GOLD, [...end, flutes]), disc(STEEL, Math.max(radius, 1.5), flutes[1], length));
  }
  const nut = Math.max(8, radius + 3);
  return tool.add(
    disc(PAINT, nut, length, length + 11, 1.5),
    disc(STEEL, nut - 1.5, length + 11, length + 22),
    disc(DARK_STEEL, nut + 4, length + 22, length + 27, 1),
    disc(PAINT, nut + 2, length + 26, length + 31),
    disc(DARK_STEEL, nut + 4, length + 30, length + 35, 1),
    disc(STEEL, nut + 6, length + 35, length + 110, 2),
  );
}

/** A diamond insert on its shank, coming in from +X. */
export function latheTool(): Group {
  const plate = (color: string, outline: number[][], from: number, depth: number): Mesh => {
    const shape = new Shape(outline.map(([x, z]) => new Vector2(x, z)));
    const geometry = new ExtrudeGeometry(shape, { depth, bevelEnabled: false }).translate(0, 0, from);
    return solid(geometry.rotateX(Math.PI / 2), color);
  };
  // prettier-ignore
  return new Group().add(
    plate(GOLD, [[0, 0], [8, 0.4], [12.3, 7.1], [4.3, 6.7]], -0.5, 2.5),
    plate(DARK_STEEL, [[2.5, 1.6], [13, 1.6], [17, 4], [70, 4], [70, 16], [12, 16]], 0.1, 9.9),
  );
}
