// The small pieces that every screen is made of.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon';

interface ButtonProps {
  onClick(): unknown;
  icon?: IconName;
  /** Names a button that shows only its icon. */
  label?: string;
  kind?: 'primary' | 'quiet';
  disabled?: boolean;
  pressed?: boolean;
  children?: ComponentChildren;
}

export function Button({ onClick, icon, label, kind, disabled, pressed, children }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={classes('button', kind, !children && 'bare')}
      aria-label={children ? undefined : label}
      aria-pressed={pressed}
      title={label}
      disabled={disabled}
      onClick={() => void onClick()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** A length in the columns of the records around it. */
export function columns(count: number): string {
  return `calc(${count} * var(--column))`;
}

const HUES = 8;

/** The class that gives a section its colour. */
export function hueOf(section: number | undefined): string {
  return section === undefined ? 'hue-none' : `hue-${section % HUES}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return power === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** power).toFixed(1)} ${' kMG'[power]}B`;
}

export function Empty({ title, text, children }: { title: string; text: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      <p>{text}</p>
      {children && <div class="row">{children}</div>}
    </div>
  );
}

interface PaneProps {
  title: string;
  name: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Pane({ title, name, tools, children }: PaneProps): VNode {
  return (
    <section class={`pane ${name}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current!.showModal();
    return () => void setTimeout(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onCancel={onClose}>
      <h2>{title}</h2>
      {children}
      <Button icon="close" label="Close" kind="quiet" onClick={onClose} />
    </dialog>
  );
}

/** Moves the focus among the items of a list with the arrow keys. The list is one stop for the Tab key. */
export function roam(event: KeyboardEvent): void {
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('[data-item]')];
  const index = items.indexOf(event.target as HTMLElement);
  const next = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: items.length - 1 }[event.key];
  if (index < 0 || next === undefined || event.altKey) return;
  event.preventDefault();
  items[next]?.focus();
}

/** Text from a file, with a mark for each character that would not show. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (character) => ({ '\n': '↵', '\t': '→' })[character] ?? '·');
}
