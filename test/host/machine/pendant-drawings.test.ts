import { expect, test } from "vitest";
import { matrixDrawing, panelDrawing } from "../../../host/machine/pendant-drawings.ts";

test("the front panel's drawing is up to date", () =>
  expect(panelDrawing()).toMatchFileSnapshot("../../../docs/pendant-panel.svg"));

test("the key matrix's drawing is up to date", () =>
  expect(matrixDrawing()).toMatchFileSnapshot("../../../docs/pendant-matrix.svg"));
