// The preload loads this in a process of Playwright Test.
export { hookCommand } from "./main";
export { hookWorker } from "./worker";
