const { cases, check, eq, globCases, gt, inlineSnapshot } = tb;

describe("tables", () => {
  const sums = [
    [2, 2, 4],
    [2, 2, 4],
    [10, 5, 16],
  ];
  cases(test, "adds", sums, (a, b, sum) => check(a + b).satisfies(eq(sum)));
  cases(test, "gets only its row", [[1, 2], [3]], (...numbers) =>
    check(numbers.length).satisfies(3 - (numbers[0] + 1) / 2),
  );
  cases(test, "trims", { blanks: [" a ", "a"], tabs: ["\ta", "a"] }, (text, trimmed) =>
    check(text.trim()).satisfies(trimmed),
  );
  cases(test, "objects", [{ label: "labelled", n: 1 }, { n: 0 }], async ({ n }) => check(n).satisfies(gt(0)));
  cases(test, "formats", [["a\nb", gt(1), inlineSnapshot(`A`)]], (text, _, expected) =>
    expected.assert(text[0].toUpperCase()),
  );
  globCases(test, "inputs/**/*.md", (file) => log(file.name, file.text));
});
