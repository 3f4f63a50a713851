// What `npm run build` runs, and `npm ci` and `npm pack` by themselves.
import build from "./build.ts";

await build();
