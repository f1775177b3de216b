// A worker thread that compares one pair of pictures for each message.
import { findPixelChange } from "./pixel-change";

const { parentPort } = process.getBuiltinModule("node:worker_threads");

parentPort?.on("message", ([before, after]: [string, string]) => {
  parentPort.postMessage(findPixelChange(before, after));
});
