// What the preloaded script loads in a process of Playwright Test.
export { hookCommand } from "./main";
export { hookWorker } from "./worker";
