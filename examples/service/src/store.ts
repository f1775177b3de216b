import { randomUUID } from "node:crypto";
import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

export interface Note {
  id: string;
  text: string;
  createdAt: string;
}

/** Notes as one JSON file each. */
export class Store {
  constructor(private readonly folder: string) {}

  async add(text: string): Promise<Note> {
    const note = { id: randomUUID(), text, createdAt: new Date().toISOString() };
    await writeFile(this.fileOf(note.id), JSON.stringify(note));
    return note;
  }

  async get(id: string): Promise<Note | undefined> {
    const isKnown = (await readdir(this.folder)).includes(`${id}.json`);
    return isKnown ? JSON.parse(await readFile(this.fileOf(id), "utf8")) : undefined;
  }

  async remove(note: Note): Promise<void> {
    await rm(this.fileOf(note.id));
  }

  private fileOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }
}
