// Draws the reference wiring as SVG, from its preset.
import { eachPin } from "../../firmware/machine/check-wiring.ts";
import { check } from "../../firmware/machine/check.ts";
import { pinName, type Pin } from "../../firmware/machine/pin.ts";
import { wiringKeys } from "../../firmware/machine/wiring-keys.ts";
import { presetWiring } from "./resolve.ts";

interface Wire {
  readonly pin: Pin;
  readonly input: boolean;
  readonly label: string;
}
type Part = [title: string, wires: Wire[]];

const ROW = 20;
const GAP = 12;
const WIDTH = 900;
const HUB = { left: 330, width: 240 };
const PART_WIDTH = 220;
const MARGIN = 16;

/** The part that each key under `wiring` leads to. */
const PARTS: Record<string, string> = {
  i2s: "Shift registers, below",
  motors: "Motor drivers",
  disable: "Motor drivers",
  ...{ probe: "Probes", toolSetter: "Probes" },
  ...{
    emergencyStop: "Buttons and door",
    start: "Buttons and door",
    hold: "Buttons and door",
    door: "Buttons and door",
  },
  spindle: "Spindle drive",
  ...{ flood: "Relays", mist: "Relays", outputs: "Relays" },
  handwheel: "Handwheel",
  encoder: "Spindle encoder",
  rs232: "RS-232 transceiver",
  spi: "SPI bus, to card and display",
  card: "SD card",
  display: "Display",
  keypad: "Key matrix",
};

export function referenceDiagram(): string {
  const wiring = check(wiringKeys, presetWiring("reference-s3", { axes: { X: {}, Y: {}, Z: {}, A: {} } }), 1, [])!;
  const [gpios, bits] = [new Map<string, Wire[]>(), new Map<string, Wire[]>()];
  eachPin(wiring, (pin, role, [, key, ...rest]) => {
    const title = key === "motors" && role === "input" ? "Limit switches" : PARTS[key];
    const parts = pin.shifted ? bits : gpios;
    const label = (key === "outputs" || rest.length === 0 ? [key, ...rest] : rest).join(" ");
    parts.set(title, [...(parts.get(title) ?? []), { pin, input: role === "input", label }]);
  });
  const shapes: string[] = [];
  const middle = drawHub(shapes, MARGIN, "ESP32-S3-WROOM-1", [...gpios]);
  const bottom = drawHub(shapes, middle + 2 * GAP, "4 × 74AHCT595, in a chain", [...bits]);
  const legend =
    "Arrows follow the signal. ○ marks one that is active when low; ↑ an internal pull-up. Power is not shown.";
  const height = bottom + 2 * ROW;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">`,
    "<title>The xsmill reference wiring</title>",
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...shapes,
    text(MARGIN, bottom + ROW, "start", legend),
    "</svg>\n",
  ].join("\n");
}

/** A chip in the middle with its parts on both sides. Returns where it ends. */
function drawHub(shapes: string[], top: number, title: string, parts: Part[]): number {
  const heightOf = ([, wires]: Part): number => (wires.length + 1) * ROW + 6 + GAP;
  const half = parts.reduce((sum, part) => sum + heightOf(part), 0) / 2;
  const ends = [top + ROW, top + ROW];
  const drawn = parts.flatMap((part) => {
    const side = ends[0] - top - ROW + heightOf(part) / 2 <= half && ends[1] === top + ROW ? 0 : 1;
    const partTop = ends[side];
    ends[side] += heightOf(part);
    return drawPart(part, partTop, heightOf(part) - GAP, side === 0);
  });
  const bottom = Math.max(...ends);
  shapes.push(
    box(HUB.left, top, HUB.width, bottom - top, "#e3ecf7"),
    text(WIDTH / 2, top + ROW, "middle", title, true),
  );
  shapes.push(...drawn);
  return bottom;
}

function drawPart([title, wires]: Part, top: number, height: number, onLeft: boolean): string[] {
  const left = onLeft ? MARGIN : WIDTH - MARGIN - PART_WIDTH;
  const outward = onLeft ? -1 : 1;
  const hubEdge = onLeft ? HUB.left : HUB.left + HUB.width;
  const partEdge = onLeft ? left + PART_WIDTH : left;
  const lines = wires.flatMap(({ pin, input, label }, index) => {
    const y = top + (index + 1.5) * ROW + 2;
    const [from, to] = input ? [partEdge, hubEdge] : [hubEdge, partEdge];
    const back = 9 * Math.sign(from - to);
    const colour = input ? "#1b7a3d" : "#b4480b";
    return [
      `<path d="M${from} ${y}H${to}l${back} -3v6l${-back} -3" stroke="${colour}" fill="${colour}"/>`,
      ...(pin.inverted ? [`<circle cx="${(from + to) / 2}" cy="${y}" r="4" stroke="${colour}" fill="#fff"/>`] : []),
      text(hubEdge - 8 * outward, y + 4, onLeft ? "start" : "end", pinName(pin) + (pin.pull === "up" ? " ↑" : "")),
      text(partEdge + 8 * outward, y + 4, onLeft ? "end" : "start", label),
    ];
  });
  return [
    box(left, top, PART_WIDTH, height, "#f6f6f2"),
    text(left + PART_WIDTH / 2, top + 16, "middle", title, true),
    ...lines,
  ];
}

function box(x: number, y: number, width: number, height: number, fill: string): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="6" fill="${fill}" stroke="#555"/>`;
}

function text(x: number, y: number, anchor: string, words: string, bold = false): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${bold ? ' font-weight="bold"' : ""}>${words}</text>`;
}
