export interface Task {
  id: string;
  title: string;
  tags: Set<string>;
  blockedBy?: string;
}

/** Reads a line such as "Ship it #release #urgent". */
export function parseTask(line: string): Omit<Task, "id"> {
  const tags = line.match(/(?<=#)\w+/g) ?? [];
  return { title: line.replace(/\s*#\w+/g, ""), tags: new Set(tags) };
}

/** Makes tasks that each wait for the one before. */
export function plan(...lines: string[]): Task[] {
  const tasks: Task[] = [];
  for (const line of lines) {
    const before = tasks.at(-1);
    tasks.push({ id: crypto.randomUUID(), ...parseTask(line), ...(before && { blockedBy: before.id }) });
  }
  return tasks;
}

export const slug = (title: string): string =>
  title
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join("-") ?? "untitled";
