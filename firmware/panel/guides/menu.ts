// The guides that make sense on this machine.
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen, type MenuItem } from "../widgets/menu.ts";
import type { Feature } from "./features.ts";
import { FEATURES, FindingForm } from "./finding.ts";
import { ToolSettingForm } from "./tool-setting.ts";

export function guideMenu(panel: Panel): Screen {
  const { machine, dialect } = panel.cnc;
  const [x, y, z] = machine.axes;
  const find = (feature: Feature): MenuItem => ({
    label: FEATURES[feature][0],
    hint: FEATURES[feature][1],
    choose: () => panel.open(new FindingForm(panel, feature)),
  });
  const tools = {
    label: "Set tools",
    hint: "One tool after another.",
    choose: () => panel.open(new ToolSettingForm(panel)),
  };
  const across: Feature[] = dialect.turning
    ? []
    : x && y
      ? ["edge", "corner", "midpoint", "bore", "boss"]
      : ["edge", "midpoint"];
  const items = [...(z ? [find("surface"), tools] : []), ...across.map(find)];
  return new MenuScreen("Guides", () => items);
}
