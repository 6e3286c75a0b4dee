// The form of a dialog.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { update } from '../state';
import { Button } from './controls';

const close = (): void => update({ dialog: undefined });

/** A labelled list, and what is chosen in it. */
export function usePick<Item>(
  label: string,
  items: Item[],
  nameOf: (item: Item) => string,
  first = 0,
): [Item | undefined, VNode] {
  const [chosen, choose] = useState<number>();
  const index = chosen !== undefined && chosen < items.length ? chosen : first;
  return [
    items[index],
    <div class="property">
      <span class="label">{label}</span>
      <select aria-label={label} value={index} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
        {items.map((item, at) => (
          <option value={at}>{nameOf(item)}</option>
        ))}
      </select>
    </div>,
  ];
}

export function Form({
  action,
  submit,
  children,
}: {
  action: string;
  submit: (() => void) | undefined;
  children: ComponentChildren;
}): VNode {
  return (
    <form onSubmit={(event) => (event.preventDefault(), close(), submit?.())}>
      {children}
      <footer>
        <Button onClick={close}>Cancel</Button>
        <button class="button primary" disabled={!submit}>
          {action}
        </button>
      </footer>
    </form>
  );
}
