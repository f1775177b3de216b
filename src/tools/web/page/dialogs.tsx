import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Question } from "./controls";
import { BINDINGS } from "./keys";
import { Button, type PageProps } from "./parts";
import { isReport } from "./resources";

const KEY_NAMES: Record<string, string> = { " ": "Space", Escape: "Esc", ArrowLeft: "←", ArrowRight: "→" };

function Dialog({ title, onClose, children }: { title: string; onClose(): void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing gives the focus back to where it was.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby="dialog-title" onCancel={onClose}>
      <h2 id="dialog-title">{title}</h2>
      {children}
    </dialog>
  );
}

export function QuestionDialog({ controls, question }: PageProps & { question: Question }) {
  return (
    <Dialog title={question.title} onClose={() => controls.answer(false)}>
      <p class="question">{question.text}</p>
      <div class="answers">
        <Button shortcut="n" onPress={() => controls.answer(false)}>
          No
        </Button>
        <Button
          look={question.choice === "accept" ? "accept" : "reject"}
          shortcut="y"
          isDisabled={!controls.review.canDecide}
          onPress={() => controls.answer(true)}
        >
          Yes
        </Button>
      </div>
    </Dialog>
  );
}

export function HelpDialog({ controls }: PageProps) {
  const close = (): void => controls.set({ showsHelp: false });
  const isMet = { decision: controls.review.takesDecisions, server: !isReport };
  const sections = Object.entries(BINDINGS)
    .map(([title, all]) => ({ title, bindings: all.filter(({ needs }) => needs === undefined || isMet[needs]) }))
    .filter(({ bindings }) => bindings.length > 0);
  return (
    <Dialog title="Keys" onClose={close}>
      <div class="close">
        <Button look="quiet" icon="cross" label="Close" onPress={close} />
      </div>
      <div class="keys">
        {sections.map(({ title, bindings }) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {bindings.map(({ keys, help }) => (
                <div key={help}>
                  <dt>{help}</dt>
                  <dd>
                    {keys.map((key) => (
                      <kbd key={key}>{KEY_NAMES[key] ?? key}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
