import { captureValue } from "../../src/snapshot/capture";
import { checkSettings, overlay } from "../../src/snapshot/settings/options";

/** The text that an assertion with these options would store. */
export function textOf(value: unknown, options = {}) {
  const settings = overlay({}, checkSettings(options));
  return captureValue(value, settings, settings.format, "/project").text;
}
