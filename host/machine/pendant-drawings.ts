// Draws the pendant's front panel and its key matrix as SVG, from the firmware's own keys and the reference preset.
import { keyAt, PAD_COLUMNS, PAD_ROWS } from "../../firmware/board/matrix.ts";
import { KEYS, KEYS_ACROSS, SHIFTED_KEYS } from "../../firmware/board/pendant.ts";
import { pinName } from "../../firmware/machine/pin.ts";
import { resolveMachine } from "./resolve.ts";

type Attributes = Record<string, string | number>;

const INK = "#1c2128";
const SHIFT_INK = "#a34700";
const SYMBOLS: Record<string, string> = {
  UP: "▲",
  DOWN: "▼",
  LEFT: "◀",
  RIGHT: "▶",
  " ": "SPACE",
  "-": "−",
  "JOG-": "JOG−",
};

function tag(name: string, attributes: Attributes, content?: string): string {
  const round = (value: string | number): string | number => (typeof value === "number" ? +value.toFixed(2) : value);
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${round(value)}"`);
  return `<${name}${list.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

function text(x: number, y: number, size: number, words: string, more: Attributes = {}): string {
  return tag(
    "text",
    { x, y, "font-size": size, ...more },
    words.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`),
  );
}

function stroke(stroke: string, width: number, ...steps: (string | number)[]): string {
  const d = steps.map((step) => (typeof step === "number" ? +step.toFixed(2) : step)).join(" ");
  return tag("path", { d, stroke, "stroke-width": width, fill: "none" });
}

function sheet(title: string, width: number, height: number, unit: string, shapes: string[]): string {
  const size = { width: width + unit, height: height + unit, viewBox: `0 0 ${width} ${height}` };
  const style = { "font-family": "sans-serif", "text-anchor": "middle", fill: INK };
  const content = ["", tag("title", {}, title), tag("rect", { width, height, fill: "#fff" }), ...shapes, ""];
  return `${tag("svg", { xmlns: "http://www.w3.org/2000/svg", ...size, ...style }, content.join("\n"))}\n`;
}

const legend = (name: string): string => SYMBOLS[name] ?? name;

// The panel is in millimetres. Its keys lie on the 0.1 inch grid of stripboard, and it fits both A4 and Letter paper.
const HOLE = 2.54;
const PANEL = { width: 194, height: 240 };
const FIRST_KEY = { x: 18, y: 79 };
const CAP = { width: 17.5, height: 15 };
/** What shows of a 2.8 inch display. */
const WINDOW = { width: 57.6, height: 43.2, top: 12 };
const CONTROLS_X = 168;

function keyCentre(key: number): [number, number] {
  const [across, down] = [key % KEYS_ACROSS, Math.floor(key / KEYS_ACROSS)];
  return [
    FIRST_KEY.x + HOLE * (8 * across + 4 * Math.floor(across / PAD_COLUMNS)),
    FIRST_KEY.y + HOLE * (7 * down + 3 * Math.floor(down / PAD_ROWS)),
  ];
}

function capColour(name: string, key: number): string {
  if (name === "SHIFT") return "#ffd9b0";
  if (name === "RESET") return "#f9c9c4";
  if (name.startsWith("JOG") && name !== "JOG") return "#fff0a8";
  if (name.length === 1) return /[A-Z]/.test(name) ? "#f1f2f4" : "#fff";
  return Math.floor(key / KEYS_ACROSS) === 1 ? "#cfe2f7" : "#dfe3e8";
}

function drawKey(name: string, key: number): string[] {
  const [x, y] = keyCentre(key);
  const [plain, shifted] = [legend(name), legend(SHIFTED_KEYS[key])];
  const corner = { x: x - CAP.width / 2, y: y - CAP.height / 2 };
  const size = plain.length === 1 ? 6.5 : plain.length === 2 ? 5 : 3.5;
  const bold = { "font-weight": "bold" };
  const atRight = { ...bold, fill: SHIFT_INK, "text-anchor": "end" };
  return [
    tag("rect", { ...corner, ...CAP, rx: 2, fill: capColour(name, key), stroke: INK, "stroke-width": 0.3 }),
    text(
      x,
      y + 0.36 * size + (plain === shifted ? 0 : 1.8),
      size,
      plain,
      name === "SHIFT" ? { ...bold, fill: SHIFT_INK } : bold,
    ),
    ...(plain === shifted
      ? []
      : [text(x + CAP.width / 2 - 1.3, y - 3.5, shifted.length > 1 ? 2.6 : 3.8, shifted, atRight)]),
  ];
}

function drawControl(
  x: number,
  y: number,
  diameter: number,
  fill: string,
  name: string,
  clear = diameter / 2,
): string[] {
  return [
    tag("circle", { cx: x, cy: y, r: diameter / 2, fill, stroke: INK, "stroke-width": 0.3 }),
    stroke(INK, 0.2, "M", x - 3, y, "h6m-3 -3v6"),
    text(x, y + clear + 4.5, 3.5, name, { "font-weight": "bold" }),
  ];
}

/** At full size. */
export function panelDrawing(): string {
  const middle = (keyCentre(0)[0] + keyCentre(KEYS_ACROSS - 1)[0]) / 2;
  const { top, ...size } = WINDOW;
  const left = middle - size.width / 2;
  const leaders = KEYS.slice(0, KEYS_ACROSS).map((_, key) => {
    const [x, y] = keyCentre(key);
    const bend = y - CAP.height / 2 - 2 - 3 * Math.abs(key - (KEYS_ACROSS - 1) / 2);
    const from = left + ((key + 0.5) * size.width) / KEYS_ACROSS;
    return stroke("#6b7580", 0.4, "M", from, top + size.height + 1, "V", bend, "H", x, "V", y - CAP.height / 2);
  });
  return sheet("The xsmill pendant's front panel", PANEL.width, PANEL.height, "mm", [
    tag("rect", {
      x: 0.2,
      y: 0.2,
      width: PANEL.width - 0.4,
      height: PANEL.height - 0.4,
      rx: 4,
      fill: "none",
      stroke: INK,
      "stroke-width": 0.3,
    }),
    text(9, 18, 7, "xsmill", { "font-weight": "bold", "text-anchor": "start" }),
    tag("rect", { x: left, y: top, ...size, fill: "#eef0f2", stroke: INK, "stroke-width": 0.3 }),
    text(middle, top + size.height / 2, 3.2, `Display: cut out ${size.width} × ${size.height} mm`),
    ...leaders,
    ...KEYS.flatMap(drawKey),
    ...drawControl(CONTROLS_X - 12, 35, 60, "#eef0f2", "− HANDWHEEL +"),
    tag("circle", { cx: CONTROLS_X, cy: 98, r: 22, fill: "#ffdd1f" }),
    ...drawControl(CONTROLS_X, 98, 22, "#e5534b", "EMERGENCY STOP", 22),
    ...drawControl(CONTROLS_X, 143, 22, "#f9c9c4", "FEED HOLD"),
    ...drawControl(CONTROLS_X, 177, 22, "#9fdcab", "CYCLE START"),
    ...drawControl(CONTROLS_X, 210, 16, "#eef0f2", "LOCK"),
    stroke(INK, 0.3, "M", middle - 50, 229, "v4m0 -2h100m0 -2v4"),
    text(middle, 235.5, 3, "100 mm when printed at full size"),
  ]);
}

const COLUMN_COLOURS = ["#b4480b", "#1b7a3d", "#1f5fbf"];
const CROSSING = { width: 84, height: 40 };
const PAD = { width: 440, height: 215 };

export function matrixDrawing(): string {
  const { rows, columns } = resolveMachine({ board: "reference-s3" }).machine!.wiring!.keypad!;
  const busY = (column: number): number => 40 + 2 * PAD.height + 22 * column;
  const columnX = (pad: number, column: number): number => 200 + (pad % 2) * PAD.width + column * CROSSING.width;
  const dot = (cx: number, cy: number, fill: string): string => tag("circle", { cx, cy, r: 4, fill });
  const pads = Array.from({ length: rows.length / PAD_ROWS }, (_, pad) => pad);
  const corner = (pad: number): [number, number] => [20 + (pad % 2) * PAD.width, 16 + (pad >> 1) * PAD.height];
  const frames = pads.flatMap((pad) => {
    const [x, y] = corner(pad);
    return [
      tag("rect", { x: x + 108, y, width: 290, height: PAD.height - 16, rx: 6, fill: "#f6f6f2", stroke: "#555" }),
      text(x + 222, y + 20, 13, `Keypad ${pad + 1}`, { "font-weight": "bold" }),
    ];
  });
  const columnWires = columns.flatMap((pin, column) => {
    const colour = COLUMN_COLOURS[column];
    const [left, right] = [columnX(0, column), columnX(1, column)];
    return [
      stroke(colour, 2, "M", left, 46, "V", busY(column), "M", right, 46, "V", busY(column), "H", 76),
      dot(left, busY(column), colour),
      text(70, busY(column) + 4, 13, pinName(pin), { "text-anchor": "end" }),
    ];
  });
  const rowWires = rows.flatMap((pin, row) => {
    const pad = Math.floor(row / PAD_ROWS);
    const [x, top] = corner(pad);
    const y = top + 62 + (row % PAD_ROWS) * CROSSING.height;
    return [
      text(x + 30, y + 4, 13, pinName(pin), { "text-anchor": "end" }),
      stroke(INK, 1.5, "M", x + 36, y, "H", columnX(pad, columns.length - 1) - 50, "M", x + 62, y - 7, "v14"),
      tag("path", { d: `M${x + 62} ${y}l13 -7v14z` }),
      ...columns.flatMap((_, column) => {
        const wireX = columnX(pad, column);
        return [
          stroke(INK, 1.5, "M", wireX - 50, y, "v-18H", wireX),
          dot(wireX, y - 18, COLUMN_COLOURS[column]),
          dot(wireX - 50, y, INK),
          tag("rect", { x: wireX - 66, y: y - 28, width: 56, height: 20, rx: 4, fill: "#fff", stroke: INK }),
          text(wireX - 38, y - 14, 11, legend(KEYS[keyAt(row, column, columns.length)]), { "font-weight": "bold" }),
        ];
      }),
    ];
  });
  const note =
    "Seen from the front. Each key joins its row to its column. Each diode's band is toward the shift register.";
  return sheet("The xsmill pendant's key matrix", 880, 556, "", [
    ...frames,
    ...columnWires,
    ...rowWires,
    text(20, 544, 13, note, { "text-anchor": "start" }),
  ]);
}
