import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import esbuild from "rollup-plugin-esbuild";
import ts from "typescript";

const isPackage = (id) => !/^(\.|\/|[A-Za-z]:[\\/])/.test(id);

// Rollup 4's tree-shaking can miss that an object escapes through a callback's result. It then takes a property for
// constant and drops live code, such as the call of the pulse engine's onWake.
const treeshake = false;

/** One ES module with no imports, as XS loads it. */
const forXs = (input, name) => ({
  input,
  treeshake,
  output: { file: `dist/${name}` },
  plugins: [esbuild({ target: "es2022" })],
  onwarn(warning) {
    if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  },
});

/**
 * Each page's script, style and markup, with three.js inside the script. They go through esbuild alone, which can
 * shake that library safely, and in a fraction of the time.
 */
const pages = (...names) => ({
  name: "pages",
  async generateBundle() {
    const { outputFiles } = await build({
      entryPoints: names.flatMap((name) => ["ts", "css", "html"].map((type) => `host/web/page/${name}.${type}`)),
      entryNames: "[name]-page",
      loader: { ".html": "copy" },
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
      outdir: "dist",
      write: false,
    });
    for (const { path, contents } of outputFiles)
      this.emitFile({ type: "asset", fileName: basename(path), source: contents });
  },
});

/** For a module whose types need no other's. */
const declarations = (name) => ({
  name: "declarations",
  generateBundle() {
    const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(`host/${name}.ts`, "utf8"), {});
    if (diagnostics.length > 0) this.error(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n"));
    this.emitFile({ type: "asset", fileName: `${name}.d.ts`, source: outputText });
  },
});

export default [
  forXs("firmware/main.ts", "firmware.js"),
  forXs("firmware/board/virtual/boot.ts", "virtual-boot.js"),
  forXs("firmware/board/esp32/board.ts", "esp32-board.js"),
  {
    input: { xsmill: "host/cli/main.ts", library: "host/library.ts" },
    output: {
      dir: "dist",
      chunkFileNames: "[name].js",
      banner: (chunk) => (chunk.name === "xsmill" ? "#!/usr/bin/env node" : ""),
    },
    treeshake,
    external: isPackage,
    plugins: [esbuild({ target: "es2022" }), pages("sim", "plot"), declarations("library")],
  },
];
