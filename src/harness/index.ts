export type { Cleanup } from "./fixtures/cleanups";
export type { Fixture, Fixtures, FixtureValues } from "./fixtures/definition";
export { cleanUpFixtures } from "./fixtures/file-scope";
export { type FixtureOptions, fixture } from "./fixtures/fixture";
export { type TempDir, type TempDirOptions, tempDir } from "./fixtures/temp-dir";
export { withFixtures } from "./fixtures/with-fixtures";
export { cases } from "./tables/cases";
export { type CaseFile, globCases } from "./tables/glob-cases";
