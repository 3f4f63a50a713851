import esbuild from "rollup-plugin-esbuild";

const isPackage = (id) => !/^(\.|\/|[A-Za-z]:[\\/])/.test(id);

export default [
  {
    input: { xsmill: "host/cli/main.ts" },
    output: {
      dir: "dist",
      chunkFileNames: "[name].js",
      banner: (chunk) => (chunk.isEntry ? "#!/usr/bin/env node" : ""),
    },
    external: isPackage,
    plugins: [esbuild({ target: "es2022" })],
  },
];
