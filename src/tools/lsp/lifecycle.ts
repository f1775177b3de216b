// The protocol allows work only between `initialize` and `shutdown`. The library leaves that rule to each server.

import type { Message, MessageStrategy, MessageWriter, ResponseMessage } from "vscode-languageserver";

type Phase = "new" | "serving" | "shut down";

const [INVALID_REQUEST, SERVER_NOT_INITIALIZED] = [-32600, -32002];

const ERRORS: Record<Phase, ResponseMessage["error"]> = {
  new: { code: SERVER_NOT_INITIALIZED, message: "The first request must be initialize" },
  serving: { code: INVALID_REQUEST, message: "The server is already initialized" },
  "shut down": { code: INVALID_REQUEST, message: "The server has shut down, and waits for exit" },
};

export class Lifecycle implements MessageStrategy {
  private phase: Phase = "new";

  constructor(private readonly writer: MessageWriter) {}

  get isServing(): boolean {
    return this.phase === "serving";
  }

  /** A request that comes at the wrong time gets an error, and such a notification is dropped. */
  handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    const { id, method } = message as { id?: ResponseMessage["id"]; method?: string };
    if (method === undefined || method === "exit") return next(message);
    if (this.phase === (method === "initialize" ? "new" : "serving")) {
      this.phase = method === "shutdown" ? "shut down" : "serving";
      return next(message);
    }
    if (id === undefined) return;
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: ERRORS[this.phase] };
    return this.writer.write(response);
  }
}
