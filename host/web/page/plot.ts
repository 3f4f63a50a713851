// The page that xsmill plot writes: the path in 3D beside the program, each pointing into the other.
import { MM_PER_INCH } from "../../../firmware/machine/machine.ts";
import { NO_TOOL, type PlotSheet, unpackRoute } from "../../plot/route.ts";
import { byId, element } from "./dom.ts";
import { Listing } from "./listing.ts";
import { PlotView } from "./viewer/plot-view.ts";
import { Stage } from "./viewer/stage.ts";

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, PageUp: -20, PageDown: 20 };

const sheet: PlotSheet = await unpacked("sheet").json();
const route = unpackRoute(await unpacked("route").arrayBuffer());
const [unit, mmPerUnit, decimals] = sheet.units === "inch" ? ["in", MM_PER_INCH, 4] : ["mm", 1, 3];
const axes = sheet.turning ? [0, 2] : [0, 1, 2];
const listing = new Listing(byId("listing"), sheet.programs, choose);
const stage = Stage.open(byId("stage"), byId("views"), "An SVG from xsmill plot needs none.");
const view = stage && new PlotView(stage, route, sheet, mmPerUnit, (stroke) => choose(route.rows[stroke], stroke));
let chosen = -1;

byId("note").textContent = sheet.note;
if (view) describe(view);
addEventListener("keydown", (event) => {
  if (!STEPS[event.key] || listing.count === 0) return;
  event.preventDefault();
  choose(Math.max(0, Math.min(listing.count - 1, chosen + STEPS[event.key])));
});

function unpacked(id: string): Response {
  const text = atob(byId(id).textContent.trim());
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

function figure(axis: number, mm: number): string {
  return String(Number(((axis === 0 && sheet.diameterX ? 2 * mm : mm) / mmPerUnit).toFixed(decimals)));
}

function nameOf(tool: number): string {
  return tool === NO_TOOL ? "Rapid" : tool === 0 ? "Feed" : `T${tool}`;
}

function describe({ lines: { byTool, feeds }, square }: PlotView): void {
  const spans = axes.map(
    (i) => `${"XYZ"[i]} ${figure(i, feeds.min.getComponent(i))} to ${figure(i, feeds.max.getComponent(i))}`,
  );
  byId("extents").textContent = feeds.isEmpty() ? "Nothing is cut" : `Feeds span ${spans.join(", ")} ${unit}`;
  byId("scale").textContent = `Grid ${Number(square.toPrecision(1))} ${unit}`;
  for (const [tool, { colour, lines }] of byTool) {
    const button = element("button", tool === NO_TOOL ? "rapid" : "", element("i", ""), nameOf(tool));
    button.style.setProperty("--colour", colour);
    button.ariaPressed = "true";
    button.onclick = () => {
      button.ariaPressed = String((lines.visible = !lines.visible));
      stage!.redraw();
    };
    byId("legend").append(button);
  }
}

/** A line in a loop or a cycle makes many moves. The one described is the one clicked, or else the last. */
function choose(row: number, clicked?: number): void {
  const { rows, tools, points } = route;
  const place = listing.lineAt((chosen = row));
  if (!place) return;
  const strokes: number[] = [];
  for (let stroke = rows.indexOf(row); stroke >= 0; stroke = rows.indexOf(row, stroke + 1)) strokes.push(stroke);
  listing.choose(row);
  view?.mark(strokes);
  byId("place").textContent = `Line ${place.line}${sheet.programs.length > 1 ? ` of ${place.program}` : ""}`;
  byId("text").textContent = place.text;
  const stroke = clicked ?? strokes.at(-1);
  if (stroke === undefined) return void (byId("move").textContent = "No move");
  let end = stroke + 1;
  while (rows[end] === row && tools[end] === tools[stroke]) end++;
  const to = axes.map((axis) => "XYZ"[axis] + figure(axis, points[3 * end + axis]));
  byId("move").textContent = `${nameOf(tools[stroke])} to machine ${to.join(" ")}`;
}
