import { chromium } from "playwright-core";
import { chromiumProgram } from "../chromium";

export function launchChromium() {
  const executablePath = chromiumProgram();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"], timeout: 120_000 });
}
