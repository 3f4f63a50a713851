import { expect, test } from "vitest";
import { outcome, runHaas } from "./support.ts";

function valueOf(expression, before = "", settings = {}) {
  const { cnc, error } = runHaas(`${before}|#999=${expression}`, settings);
  if (error) throw error;
  return cnc.tables.get("haasVariable", 999);
}

// prettier-ignore
test.each([
  ["1+2*3-4/2", 5], ["-7 MOD 3", -1], ["6.9 AND 3", 2], ["4 OR 1", 5], ["6 XOR 3", 5], ["6 AND 3 EQ 2", 1],
  ["1EQ1", 1], ["1 NE 1", 0], ["2 GT 1", 1], ["2 LT 1", 0], ["2 GE 2", 1], ["2 LE 1", 0],
  ["#1 EQ 0", 0], ["#1 EQ #0", 1], ["#1 GE 0", 1], ["#1+1", 1],
  ["SIN[30]", 0.5], ["COS[60]", 0.5], ["TAN[45]", 1], ["ASIN[.5]", 30], ["ACOS[.5]", 60], ["ATAN[-1]", -45],
  ["SQRT[9]", 3], ["ABS[-2]", 2], ["FIX[-2.7]", -2], ["ROUND[2.5]", 3], ["ROUND[-2.5]", -3],
])("%s is %d", (expression, value) => expect(valueOf(expression)).toBeCloseTo(value, 9));

// prettier-ignore
test.each([
  ["locals", "#33=4", "#[30+3]", 4],
  ["globals", "#199=1|#500=2|#800=3", "#199+#500+#800", 6],
  ["inputs", "", "#1063", 0],
  ["loads and analogue inputs", "", "#1064+#1080+#1098+#1268", 0],
  ["outputs", "#1100=1|M52", "#1100+#1133", 2],
  ["flutes and vibration", "#1601=3", "#1601+#1801", 3],
  ["lengths", "G10 L11 P1 R.5", "#2001+#2201", -1.5],
  ["diameters", "G10 L13 P1 R.25", "#2401+#2601", 0.75],
  ["the millisecond timer", "#3001=0|WH [#3001 LT 100] DO1|END1", "#3001", 120],
  ["the hour timer", "#3002=5", "ROUND[#3002]", 5],
  ["locks", "#3003=1|#3004=6", "#3003+#3004", 7],
  ["date and time", "", "[#3011 GT 100] AND [#3012 LT 240000]", 1],
  ["the other timers", "#3021=7", "FIX[#3020+#3021+#3022+#3023+#3024+#3025]", 7],
  ["the spindle", "T2 M6|S900 M3", "#3026+#3027", 902],
  ["switches", "#3030=1|#3032=1|/#3030=0", "#3030+#3031+#3032+#3033", 2],
  ["actual diameter and nozzle", "#3201=1|#3600=2", "#3201+#3600", 3],
  ["part counters", "#3901=4", "#3901+#3902", 4],
  ["groups", "G91 G18", "#4002+#4003+#4009", 189],
  ["addresses, from the quick route too", "G1 F9.|X1.5|X2.5", "#4124+#4109", 11.5],
  ["programmed position", "G43 H1 Z1.", "#5003", 1],
  ["machine position", "G55 X1.", "#5021", 3],
  ["work position", "G43 H1 Z1.", "#5043", -1],
  ["probe position", "G55 G43 H1|G31 X1. Z1. F9.", "#5061*10+#5063+#5069", 9],
  ["length in force", "G43 H2", "#5083", -3],
  ["G52", "G52 Y2.", "#5202", 2],
  ["work offsets", "#5221=1|X1.", "#5021+#5241", 4],
  ["extra work offsets", "#7022=3", "#14022", 3],
  ["tool life", "#5601=9|T1 M6", "#5401+#5501+#5601+#5701+#5801+#5901", 10],
  ["settings", "", "#6022+#6028", 1.05],
  ["parameters", "#6996=200|#6997=2", "#6700+#6998+#6999", 13],
  ["pallets", "#3028=1|#7801=2", "#3028+#7501+#7601+#7701+#7801", 3],
  ["tool groups", "#8001=1|#8500=1000", "#8501+#8510+#8511", 152],
  ["the chosen tool", "#8550=2|#8554=.5", "#8553+#2202", -2.5],
])("variables: %s", (_, before, expression, value) =>
  expect(valueOf(expression, before, { P200: 6, "GROUP 1000": "1 2" })).toBeCloseTo(value, 9),
);

// prettier-ignore
test.each([
  ["X[ROUND[1.23456]]|#1=ROUND[1.5]|Y#1", "rapid X1.2346, rapid Y2"],
  ["#1=0|WHILE [#1 LT 2] DO1|#1=#1+1|#2=0|WHILE [#2 LT 0] DO2|Z9.|END2|X#1|N5 END1", "rapid X1, rapid X2"],
  ["N1 DO1|#1=#1+1|GOTO2|END1|N2 IF [#1 LT 2] THEN GOTO1|X#1;", "rapid X2"],
  ["O1|N5 #1=#1+1|IF [#1 LT 2] GOTO5|X#1|M30|O2|N5 Z9.", "rapid X2"],
  ["#1=-1.5436|DPRNT[A*#1[42] B#1[40]]|DPRNT[]", "message A -1.54 B-1, message"],
  ["#1=1.5|DPRNT[#1[32]]", "message   1.50", { 69: "ON" }],
  ["POPEN|PCLOS", "message \x12, message \x14"],
  ["#3006=1 (TURN THE PART OVER NOW)", "message TURN THE PART O, stop"],
  ["G65 P1 I1. K2. J3. D4.|M30|O1|X#7|Y#8|M99", "rapid X4, rapid Y3"],
  ["G81 X2.|M30|O9010|G81 X#24 Z-1. F9.|G80|M99", "rapid X2, feed Z-1, rapid Z0", { P91: 81 }],
  ["T2 M6|M30|O9000|X#4120|M6|M99", "rapid X2, tool 2", { P81: 6 }],
  ["G41 D1 G1 X1. F9.|#1=#3001|X2.|G40 X3.", "feed X1 Y0.25, feed X2, feed X3 Y0"],
].map(([program, path, settings = {}]) => [program, path, settings]))("%s", (program, path, settings) =>
  expect(outcome(program, settings)).toBe(path),
);

test("printed text is for the serial port", () =>
  expect(runHaas("DPRNT[A]").items[0]).toMatchObject({ type: "message", serial: true }));

test.each([
  ["#3000=15 (WORN)", /^1: alarm 1015: WORN/],
  ["#0=1", /^1: #0 can only be read/],
  ["#5021=1", /^1: #5021 can only be read/],
  ["#1=#700", /^1: there is no variable #700/],
  ["#1=#5227", /^1: there is no variable/],
  ["#1=1/0", /^1: .*no result/],
  ["#1=SQRT[-1]", /^1: .*no result/],
  ["#1=LN[2]", /^1: found "L"/],
  ["GOTO5", /^1: .*no block N5/],
  ["WHILE [1] D01", /^1: .*letter O/],
  ["DO4", /^1: a loop cannot/],
  ["DO1", /^1: .*never closed/],
  ["GOTO5|DO1|N5 END1", /^3: END1 has no open/],
  ["DPRNT[#1]", /^1: .*needs a format/],
  ["DPRNT[#1[54]]", /^1: .*needs a format/],
  ["O1|G65 P1", /^2: macros nest over 9/],
])("%s is refused", (program, refusal) => expect(outcome(program)).toMatch(refusal));
