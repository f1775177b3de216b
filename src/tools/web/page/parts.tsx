// The small parts that the whole page uses.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Controls } from "./controls";

export interface PageProps {
  controls: Controls;
}

const ICONS = {
  check: "M3 8.5l3.2 3.2L13 4.8",
  cross: "M4 4l8 8M12 4l-8 8",
  skip: "M3.5 4l4 4-4 4M8.5 4l4 4-4 4",
  undo: "M6 3L2.5 6.5 6 10M2.5 6.5H10a3.2 3.2 0 010 6.5H8",
  left: "M10 3.5L5.5 8l4.5 4.5",
  right: "M6 3.5L10.5 8 6 12.5",
  list: "M2.5 4h11M2.5 8h11M2.5 12h11",
  theme: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 2v12M8 5l4-1M8 8l5.8-1.4M8 11l5.7-1.4",
  keys: "M1.5 4h13v8h-13zM4 6.5h.1M6.7 6.5h.1M9.3 6.5h.1M12 6.5h.1M5 9.5h6",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  info: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 7.5V11M8 5.2v.1",
  picture: "M2 3h12v10H2zM2 11l3.5-3.5L9 11l2-2 3 3M10.5 6v.1",
  new: "M8 3.5v9M3.5 8h9",
  deleted: "M3.5 8h9",
  changed: "M8 2.5v7M4.5 6h7M4.5 13h7",
  moved: "M2.5 8h11M9.5 4l4 4-4 4",
};

export type IconName = keyof typeof ICONS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
);

interface ButtonProps {
  children?: ComponentChildren;
  icon?: IconName;
  /** The name of a button that shows only its icon. */
  label?: string;
  shortcut?: string;
  look?: "accept" | "reject" | "quiet";
  isPressed?: boolean;
  isDisabled?: boolean;
  onPress(): void;
}

/** A disabled button keeps the focus, so that the keyboard does not lose its place between two decisions. */
export function Button({ children, icon, label, shortcut, look, isPressed, isDisabled, onPress }: ButtonProps) {
  return (
    <button
      type="button"
      class={look}
      title={label}
      aria-label={label}
      aria-keyshortcuts={shortcut?.replace(/^[A-Z]$/, "Shift+$&")}
      aria-pressed={isPressed}
      aria-disabled={isDisabled}
      // After a click, Enter and Space must keep their usual meaning and not press this button again.
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => {
        if (document.activeElement?.id === "filter") focusOn("reader");
        if (!isDisabled) onPress();
      }}
    >
      {icon && <Icon name={icon} />}
      {children && <span>{children}</span>}
      {shortcut && children && (
        <span class="shortcut" aria-hidden="true">
          {shortcut}
        </span>
      )}
    </button>
  );
}

/** Waits for the page to be drawn, since an element that is still hidden cannot take the focus. */
export const focusOn = (id: "reader" | "filter"): void =>
  queueMicrotask(() => document.getElementById(id)?.focus({ preventScroll: true }));

export function Callout({ tone, children }: { tone: "info" | "warning" | "danger"; children: ComponentChildren }) {
  return (
    <div class={`callout ${tone}`}>
      <Icon name={tone === "info" ? "info" : "warning"} />
      <p>{children}</p>
    </div>
  );
}

/** A command with a button that copies it. */
export function Command({ text, label }: { text: string; label: string }) {
  const [copied, setCopied] = useState("");
  async function copy(code: Element): Promise<void> {
    getSelection()?.selectAllChildren(code);
    // A page that is served without TLS has no clipboard object.
    const isCopied = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand("copy"),
    );
    if (isCopied) setCopied(text);
  }
  return (
    <div class="command">
      <code>{text}</code>
      <button type="button" onClick={({ currentTarget }) => copy(currentTarget.previousElementSibling as Element)}>
        {copied === text && <Icon name="check" />}
        {label}
      </button>
    </div>
  );
}
