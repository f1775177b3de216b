// What the server adds to the Language Server Protocol. editors/vscode shares this file, so it imports nothing.

/** The server's commands. Each takes one token, which `undo` can do without. */
export const ACCEPT = "test-better.accept";
export const REJECT = "test-better.reject";
export const UNDO = "test-better.undo";

/** A command of the client, which takes a patch's token. Only a client that sets `showsDiff` is offered it. */
export const SHOW_DIFF = "test-better.showDiff";

export interface InitializationOptions {
  showsDiff?: boolean;
}

/** A notification: the patches have changed, and perhaps files on disk with them. */
export const DID_CHANGE = "test-better/didChange";

/** A request for `ListedGroup[]`. */
export const LIST_GROUPS = "test-better/groups";

/** A request with `{ token }` for `Sides`, or `null` if that patch is gone. */
export const READ_SIDES = "test-better/sides";

export interface ListedPatch {
  /** Stands for the patch with the value that it has now. */
  token: string;
  title: string;
  uri: string;
  /** From 0, as everywhere in the protocol. */
  line: number;
  canAccept: boolean;
}

export interface ListedGroup {
  /** Stands for exactly these patches with these values. */
  token: string;
  title: string;
  patches: ListedPatch[];
}

/** What a diff view compares. */
export interface Sides {
  title: string;
  /** The file extension, which tells the editor how to show them. */
  ending: string;
  /** Both are base64. */
  old: string;
  new: string;
}
