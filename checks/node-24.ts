import { nodeProgram } from "./conda-forge";

export const NODE_24 = nodeProgram(24);
