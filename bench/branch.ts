// `tb diff` of a commit that changes many entries, beside `git diff` of the same. Both include the start of the process.
import { GitProject, jestFile } from "../test/project/git-project";
import { succeeded, timed } from "./projects";
import { type Benchmark, inRounds } from "./results";

const [SMALL, BIG] = [500, 5000];
const ENTRIES_IN_A_FILE = 25;

/** A record of 20 lines. Every entry gets a renamed key, a tenth a new value too, and one in fifty an edit of its own. */
function record(n: number, isNew: boolean): string {
  const fields = Array.from({ length: 15 }, (_, field) => `  "field${field}": "value ${n} ${field}",`);
  const plan = isNew && n % 10 === 0 ? "basic" : "free";
  const total = isNew && n % 50 === 0 ? n * 7 + 1 : n;
  const owner = `  "${isNew ? "client" : "customer"}": "user${n}",`;
  return ["{", owner, ...fields, `  "plan": "${plan}",`, `  "total": ${total},`, "}"].join("\n");
}

/** With `renames`, each test also gets another title, so every entry has to be paired. */
function files(count: number, isNew: boolean, renames: boolean): Record<string, string> {
  const title = isNew && renames ? "shows" : "lists";
  return Object.fromEntries(
    Array.from({ length: count / ENTRIES_IN_A_FILE }, (_, file) => {
      const numbers = Array.from({ length: ENTRIES_IN_A_FILE }, (_, index) => file * ENTRIES_IN_A_FILE + index);
      const entries = numbers.map((n) => [`orders ${title} order n${n}`, record(n, isNew)]);
      return [`test/__snapshots__/part${file}.test.js.snap`, jestFile(Object.fromEntries(entries))];
    }),
  );
}

function repositoryWith(count: number, renames = false): GitProject {
  const project = new GitProject(files(count, false, renames));
  project.commit(files(count, true, renames));
  return project;
}

async function tbDiff(project: GitProject, count: number): Promise<number> {
  return await timed(async () => {
    const result = succeeded(await project.tb("diff", "HEAD~"));
    if (!result.stdout.startsWith(`${count.toLocaleString("en-US")} changes`)) throw new Error(result.output);
    return result;
  });
}

export const branch: Benchmark = async (rounds) => {
  await using small = repositoryWith(SMALL);
  await using big = repositoryWith(BIG);
  await using smallRenamed = repositoryWith(SMALL, true);
  await using bigRenamed = repositoryWith(BIG, true);
  const contenders = {
    git: () => timed(() => small.run("git", ["diff", "HEAD~"])),
    small: () => tbDiff(small, SMALL),
    big: () => tbDiff(big, BIG),
    smallRenamed: () => tbDiff(smallRenamed, SMALL),
    bigRenamed: () => tbDiff(bigRenamed, BIG),
  };
  const names = Object.keys(contenders) as Array<keyof typeof contenders>;
  const series = await inRounds(rounds, names, (name) => contenders[name]());
  const growth = { unit: "ms", peerName: "500", target: { atMost: 12 } } as const;
  return [
    {
      work: "`tb diff` of 500 changed entries",
      unit: "ms",
      ours: series.small,
      peerName: "`git diff`",
      peer: series.git,
      target: { under: 1000 },
    },
    { ...growth, work: "`tb diff` of 5,000 changed entries", ours: series.big, peer: series.small },
    {
      ...growth,
      work: "`tb diff` of 5,000 renamed and changed entries",
      ours: series.bigRenamed,
      peer: series.smallRenamed,
    },
  ];
};
