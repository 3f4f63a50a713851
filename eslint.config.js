import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** What each firmware folder may import. Data flows one way, and so do imports. */
const layers = {
  machine: [],
  program: ["machine"],
  machining: ["machine", "program"],
  dialects: ["machine", "program", "machining"],
  trace: ["machine", "program", "machining", "dialects", "motion"],
  board: ["machine", "program"],
  motion: ["machine", "program", "machining", "board"],
  storage: ["machine", "program", "machining", "board"],
  control: ["machine", "program", "machining", "dialects", "trace", "motion", "storage", "board"],
  link: ["machine", "program", "machining", "dialects", "trace", "storage", "control", "board"],
  panel: ["machine", "program", "machining", "dialects", "trace", "motion", "storage", "control", "link", "board"],
};

const outsideFirmware = [
  { regex: "^(?!\\.|embedded:)", message: "Firmware runs on XS: no Node and no npm packages." },
  { regex: "/host/", message: "The host may import the firmware, never the reverse." },
];

function layer([name, allowed]) {
  const others = Object.keys(layers).filter((other) => other !== name && !allowed.includes(other));
  const upward = { regex: `^(\\.\\./)+(${others.join("|")})/`, message: `${name}/ may import only: ${allowed}.` };
  return {
    files: [`firmware/${name}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [...outsideFirmware, upward] }] },
  };
}

export default ts.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { eqeqeq: "error" } },
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["firmware/**/*.ts", "host/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["firmware/*.ts"], rules: { "no-restricted-imports": ["error", { patterns: outsideFirmware }] } },
  Object.entries(layers).map(layer),
);
