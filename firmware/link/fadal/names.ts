// What else may be typed for a Fadal command: its longer spellings, and the commands that xsmill lacks.
const SPELLINGS: Readonly<Record<string, string>> = {
  AUTO: "AU",
  CHANGE: "CH",
  COPY: "CO",
  DELETE: "DE",
  DRAW: "DR",
  HOME: "HO",
  INSERT: "IN",
  LIST: "LI",
  MDI: "MD",
  MENU: "MU",
  NEW: "NE",
  SUM: "SU",
};

const ON_SCREEN = /^(DI|DR|DTT|J[XYZABC][+-]|LE|PA|SETP|UT)$/;
const WAYS_OUT = [
  [/^(SETIN|SETME)$/, "Change units in the machine file, with xsmill config set."],
  [/^SV$/, "Enter the screw's errors as pitchError in the machine file."],
  [/^(TC|SETTO)$/, "It has no carousel: change tools with M6, in MD."],
  [/^MA$/, "DV shows the variables, and MD takes a macro line."],
] as const;

/** The command that a line starts with, in its short spelling. */
export function nameIn(text: string): string {
  const name = text.split(",")[0].trim().toUpperCase();
  return Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : name;
}

export function whyUnknown(name: string): string {
  if (ON_SCREEN.test(name)) return `${name} opens a screen. Type it at the pendant.`;
  const known = WAYS_OUT.find(([names]) => names.test(name));
  return known ? `xsmill has no ${name}. ${known[1]}` : "There is no such command. MU lists them.";
}
