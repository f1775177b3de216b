const { assertSnapshot } = require("test-better");

for (const value of ["one", "two"]) assertSnapshot(value, "either");
