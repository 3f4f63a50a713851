// Lays a tool path out as one self-contained page: the 3D viewer, the route and the programs' text.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Programs } from "../../firmware/program/source.ts";
import { built } from "../virtual/wasm.ts";
import type { Chain } from "./chain.ts";
import { linesOf } from "./listing.ts";
import { escaped } from "./markup.ts";
import { packRoute, type PlotSheet } from "./route.ts";

export function toHtml(chain: Chain, files: Programs, sheet: Omit<PlotSheet, "programs">): string {
  const programs: { name: string; lines: string[] }[] = [];
  const firstRowOf = new Map<string, number>();
  let rows = 0;
  for (const name of new Set([sheet.title, ...chain.programs])) {
    const lines = linesOf(files, name);
    programs.push({ name, lines });
    firstRowOf.set(name, rows);
    rows += lines.length;
  }
  const route = chain.route(chain.programs.map((name) => firstRowOf.get(name)!));
  const [script, style] = ["plot-page.js", "plot-page.css"].map((name) => readFileSync(built(name), "utf8"));
  const parts: Record<string, string> = {
    policy: `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}`,
    title: escaped(sheet.title),
    style: `<style>${style}</style>`,
    // As base 64, nothing that a program says can be taken for markup.
    sheet: packed(JSON.stringify({ ...sheet, programs })),
    route: packed(packRoute(route)),
    script: `<script type="module">${script}</script>`,
  };
  return readFileSync(built("plot-page.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name]);
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function packed(content: string | Uint8Array): string {
  return gzipSync(content).toString("base64");
}
