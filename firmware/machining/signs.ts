// What gives a program's dialect away. Each dialect lists its signs, and dialects/detect.ts looks for them.

/**
 * Patterns see one block in capitals, as in " G1 X1.5 IF[] GOTO7 ": a blank before each run of letters and at the end,
 * and none elsewhere but between two digits. Comments, a leading N word and all inside [ ] or < > are gone.
 * Dialects that share a sign list the same object.
 */
export interface Sign {
  /** What it matches is the word shown. */
  readonly pattern: RegExp;
  /** Completes "G4/2 is …". */
  readonly means: string;
  /** Each of these must match some block too. */
  readonly with?: readonly RegExp[];
  /** No block may match this. */
  readonly unless?: RegExp;
  /** Too common to warn of. It only makes the dialect a candidate when none is named. */
  readonly hint?: boolean;
  /** For what is common elsewhere and out of place in this dialect: the one that it suggests. */
  readonly suggests?: string;
}

/** For the controls on which X10 is ten least increments. A program written for one has a number, or words like X1. */
export const WHOLE_DIMENSION: Sign = {
  pattern: / [XYZ]-?[1-9]\d? /,
  means: "a dimension without a point, which here counts ten-thousandths of an inch or microns",
  unless: /^ (O|:)\d|\d\. /,
  suggests: "grbl",
};

export const SUBPROGRAM_CALL: Sign = { pattern: / M98 P\d+/, means: "a call of a numbered subprogram" };

const NUMBERED = { pattern: /^ O\d+ $/, means: "a program number", hint: true };
const METRIC = / G21 /;

/** Hobby CAM writes one too. A metric program with words like X10 is of that kind, since elsewhere they are specks. */
export const PROGRAM_NUMBER: readonly Sign[] = [
  { ...NUMBERED, unless: METRIC },
  { ...NUMBERED, with: [METRIC], unless: / [XYZ]-?[1-9]\d* / },
];
