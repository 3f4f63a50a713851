import { describe, expect, test } from "vitest";
import { path, refusal } from "../../../support/path.ts";

const lines = (text) => text.split("; ");
const grbl = (text, how = "grbl") => path(how, ...lines(text)).join("; ");

describe("expressions", () => {
  test.each([
    ["1 + 2 * 3 ** 2 - 4 / 8", 18.5],
    ["2 ** 3 ** 2", 64],
    ["-2 ** 2", 4],
    ["-7 MOD 3", 2],
    ["1 + 1 EQ 2 AND 3 GT 2", 1],
    ["[1 EQ 1.00001] + [1 NE 1.001] + [1 GE 1] + [2 LE 1] + [1 LT 2]", 4],
    ["[1 XOR 2] + [0 OR 5]", 1],
    ["SIN[30] + COS[60] + TAN[45]", 2],
    ["ASIN[1] + ACOS[0] + ATAN[1]/[-1]", 315],
    ["FIX[-2.5] * 100 + FUP[-2.5] * 10 + ROUND[-2.5]", -323],
    ["abs[-2] + sqrt[9] + ln[exp[4]]", 9],
    ["EXISTS[#<no>] + EXISTS[#<_x>] + #77", 1],
  ])("%s", (expression, value) => expect(grbl(`X[${expression}]`)).toBe(`rapid X${value}`));
});

describe("parameters, messages and o-words", () => {
  test.each([
    ["#1=2; #1=5 #2=#1 X#1; X#1 Y#2", "rapid X2; rapid X5 Y2"],
    ["#1=40; #40=7; X##1 Y-#[39+1]", "rapid X7 Y-7"],
    ["#<Cut Depth>=3; Z-#<cutdepth>", "rapid Z-3"],
    ["#1=1; G#1 X2 F9", "feed X2"],
    ["G10 L2 P2 X4; #5242=6; G55 X0 Y0; Z[#5241+#5220]", "rapid X4 Y6; rapid Z6"],
    ["X25.4; G20; Y#5420; G21; Z[#<_y>+#<_metric>]", "rapid X25.4; rapid Y25.4; rapid Z26.4"],
    ["G92 Z3; F9 G38.3 Z1; G0 X#5063 Y[#5070+#5213]", "feed Z-2; rapid X1 Y-3"],
    [
      "(MSG, Größe #1); #1=2 (debug,is #1, #<no>); (PRINT,#<_x>)",
      "message Größe #1; message is 2.000000, ######; message 0.000000",
    ],
    ["O1234; X1", "rapid X1"],
    [
      "o1 sub; X#1 Y#2; #1=9 #<_g>=4 #<l>=1; o1 endsub; #1=5; o1 call [2] [3]; X#1 Y#<_g> Z[EXISTS[#<l>]]",
      "rapid X2 Y3; rapid X5 Y4",
    ],
    [
      "o<f> call [4]; X#<_value>; M2; o<f> sub; o1 if [#1 LE 1]; o<f> return [1]; o1 endif; o<f> call [#1-1]; o<f> endsub [#1*#<_value>]",
      "rapid X24",
    ],
    ["o1 if [0]; X1; o1 elseif [1]; X2; o1 elseif [1/0]; X3; o1 else; X4; o1 endif", "rapid X2"],
    ["o1 if [0]; not G-code (; N5 O01 ELSE; X4; o1 endif", "rapid X4"],
    [
      "o1 while [#1 LT 4]; #1=[#1+1]; o2 if [#1 EQ 2]; o1 continue; o2 endif; X#1; o1 endwhile",
      "rapid X1; rapid X3; rapid X4",
    ],
    ["o1 do; #1=[#1+1]; X#1; o1 continue; Y1; o1 while [#1 LT 2]", "rapid X1; rapid X2"],
    ["o1 do; o2 while [1]; X1; o1 break; o2 endwhile; o1 while [1]; X2", "rapid X1; rapid X2"],
    ["G91; o1 repeat [2]; X1; o2 repeat [0]; Y1; o2 endrepeat; o1 endrepeat", "rapid X1; rapid X2"],
  ])("%s", (program, expected) => expect(grbl(program)).toBe(expected));

  test("a subroutine in another file may call one of the main program", () => {
    const files = { "slot.ngc": "(slot)\no<slot> sub\nX#1\no7 call\no<slot> endsub\nM2\n" };
    expect(grbl("o7 sub; Y2; o7 endsub; o<Slot> call [3]; Z1", { dialect: "grbl", files })).toBe(
      "rapid X3; rapid Y2; rapid Z1",
    );
  });

  test.each([
    ["X[1/0]", "1:4: 1 / 0 has no result"],
    ["X[SQRT[-1]]", "1:3: SQRT[-1] has no result"],
    ["X[1 2 +]", '1:8: found "]" where a number should be'],
    ["X[1", "1:4: the line ends where an operator"],
    ["X[10**10]", "1:1: the value of X has over ten digits"],
    [`X${"[".repeat(30)}`, "1:15: this expression nests too deeply"],
    ["X#<depth>", "1:2: #<depth> has no value here"],
    ["X#0", "1:2: there is no parameter #0"],
    ["#5420=1", "1:1: #5420 can only be read"],
    ["#<_x>=1", "1:1: #<_x> can only be read"],
    ["X1 o1 if [1]", "1:4: an o-word needs a line of its own"],
    ["o1 loop", '1:4: found "L" where an o-word\'s keyword'],
    ["X1; o1 if [0]; X2", '2:1: no "o1 endif" follows this line'],
    ["o1 while [1]; o2 if [1]; o1 endwhile", '3:1: no "o1 while" is open here'],
    ["o1 if [1]; X2", '2:0: the "o1 if" of line 1 is never closed'],
    ["o1 break", "1:1: this line is not inside a loop o1"],
    ["o1 endsub", "1:1: the subroutine o1 is not running here"],
    ["o<gone> call", '1:1: there is no "o<gone> sub"'],
    ["o1 sub; o1 call; o1 endsub; o1 call", "2:0: calls nest over 16 deep: main.nc:4 > main.nc:2 (16 times)"],
  ])("%s is refused", (program, expected) => {
    expect(refusal("grbl", ...lines(program)).slice(0, expected.length)).toBe(expected);
  });
});
