import { playwrightRules } from "../../test/runners/playwright/rules";
import { modulesWith } from "./releases";

playwrightRules("Playwright 1.57", modulesWith("older", "@playwright/test"));
