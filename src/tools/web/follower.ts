// Keeps a session up to date with its inbox, and has its pictures compared. It works only while a page polls it.

import { unlessRefused } from "../../base/refusal";
import { comparePicturesInBackground, uncomparedPictures } from "../../changes/pictures";
import { elapsed } from "../../host/builtins";
import { changesMatching } from "../../inbox/select";
import { folderPoller } from "../../inbox/watch";
import { isUndecided, type Session } from "../review/session";
import type { LiveView } from "./live-view";
import type { Pulse } from "./protocol";

export class Follower {
  private comparing: Pulse["comparing"];
  private nextPoll = 0;
  private readonly poll = folderPoller(
    () => this.session.inbox.watchedFolders(),
    // A listing that fails, as when git is busy, is tried again at the next sweep.
    () => unlessRefused(() => this.reload()),
  );

  constructor(
    private readonly session: Session,
    private readonly view: LiveView,
    private readonly filters: readonly string[],
    private readonly ended: AbortSignal,
  ) {}

  pulse(): Pulse {
    if (elapsed() >= this.nextPoll) {
      const pause = this.poll();
      this.nextPoll = elapsed() + pause;
    }
    void this.comparePictures();
    return { version: this.view.version, comparing: this.comparing };
  }

  get uncompared() {
    return uncomparedPictures(this.session.items.filter(isUndecided).map(({ change }) => change));
  }

  /**
   * Compares the waiting pictures. They are grouped once, after all have been compared, so that the list does not keep
   * shifting.
   */
  async comparePictures(): Promise<void> {
    const waiting = this.comparing ? [] : this.uncompared;
    if (waiting.length === 0) return;
    const progress = { done: 0, total: waiting.length };
    this.comparing = progress;
    await comparePicturesInBackground(waiting, {
      signal: this.ended,
      onProgress: (done) => Object.assign(progress, { done }),
    });
    this.comparing = undefined;
    if (this.ended.aborted) return;
    this.session.regroup();
    this.view.update();
  }

  private reload(): void {
    const { changes, skipped } = this.session.inbox.list();
    this.session.follow(changesMatching(changes, this.filters));
    this.view.unreadable = this.filters.length === 0 ? skipped : [];
    this.view.update();
  }
}
