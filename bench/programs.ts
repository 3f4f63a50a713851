// The programs and the machine on which the firmware is measured.

const axis = { stepsPerUnit: 800, maxRate: 6000, acceleration: 500, min: -500, max: 500 };
export const MACHINE = {
  tolerance: 0.01,
  spindle: { spinUp: 0 },
  axes: { X: axis, Y: axis, Z: { ...axis, maxRate: 3000, acceleration: 300 } },
};
export const FOUR_AXES = { ...MACHINE, axes: { ...MACHINE.axes, A: { ...axis, stepsPerUnit: 100 } } };

const mm = (value: number): string => value.toFixed(3);
const lines = (count: number, line: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => line(i + 1));
const program = (...blocks: (string | string[])[]): string => `${["G90 G17", ...blocks.flat(), "M2"].join("\n")}\n`;

/** A finishing spiral over ripples, in chords of 0.08 mm, from a radius of 8 mm outward. It starts at zero. */
function spiral(count: number, words: (x: number, y: number, z: number) => string): string[] {
  let angle = 0;
  return lines(count, (i) => {
    const radius = 8 + angle / 2;
    angle += 0.08 / radius;
    return words((8 + angle / 2) * Math.cos(angle) - 8, (8 + angle / 2) * Math.sin(angle), 0.5 * Math.sin(i * 0.02));
  });
}

/** Every dialect reads these alike, on a metric machine. */
export const chords = (count: number): string =>
  program(
    "G1 F3000.",
    spiral(count, (x, y, z) => `X${mm(x)} Y${mm(y)} Z${mm(z)}`),
  );

export const compensated = (count: number): string =>
  program(
    "G1 X-2 Y-4 F3000",
    "G42.1 D1 X0 Y-1",
    spiral(count, (x, y) => `X${x.toFixed(5)} Y${y.toFixed(5)}`),
    "G40 G91 X3",
  );

/** A wave of tangent arcs, each 2 mm long. */
export const arcs = (count: number): string =>
  program(
    "G91 F3000",
    lines(count, (i) => `G${2 + (i % 2)} X${i % 400 < 200 ? "" : "-"}1.990 Y0 R6`),
  );

/** Each turn is four blocks. */
export const macroLoop = (count: number): string =>
  program(
    "#1=0",
    `o1 while [#1 LT ${count / 4}]`,
    "G1 X[20*COS[#1]-20] Y[20*SIN[#1]] F3000",
    "#1=[#1+1]",
    "o1 endwhile",
  );

/** All four axes step all the time. */
export const fourAxes = (count: number): string =>
  program(
    "G1 F3000",
    lines(count, (i) => `X${mm(20 * Math.sin(i / 20))} Y${mm(20 - 20 * Math.cos(i / 20))} Z${mm(i / 10)} A${i}`),
  );

/** Every global variable of a Haas in use, and then a compensated path without end, from a macro nine calls deep. */
export const HUNGRIEST = {
  machine: { ...MACHINE, dialect: "haas" },
  program: [
    ...[
      "O1",
      "G10 L12 P1 R1.",
      "#1=100",
      "WHILE [#1 LT 1000] DO1",
      "IF [#1 EQ 200] THEN #1=500",
      "IF [#1 EQ 700] THEN #1=800",
    ],
    ...["#[#1]=#1/7", "#1=#1+1", "END1", "G65 P2 A1.", "M30"],
    ...["O2", "IF [#1 EQ 9] GOTO1", "G65 P2 A[#1+1] B2. C3. X4. Y5. Z6.", "M99", "N1 G41 D1 G1 X10. Y0 F3000.", "#2=0"],
    ...["WHILE [#2 GE 0] DO1", "#2=#2+1", "X[10*COS[#2]] Y[10*SIN[#2]]", "END1", "M99", ""],
  ].join("\n"),
};
