// The line between two panes. Dragging it, or the arrow keys, resize the pane that comes after it.
import type { VNode } from 'preact';

const KEY_STEP = 24;
const SMALLEST = 120;

export function Splitter({ label, isUpright }: { label: string; isUpright?: boolean }): VNode {
  function resize({ currentTarget }: Event, to: (edge: number) => number): void {
    const line = currentTarget as HTMLElement;
    const [before, pane] = [line.previousElementSibling!, line.nextElementSibling as HTMLElement];
    const { left, right, top, bottom } = pane.getBoundingClientRect();
    const [start, end] = isUpright ? [left, right] : [top, bottom];
    const room = isUpright ? left : top - before.getBoundingClientRect().top;
    pane.style.flex = `0 1 ${Math.max(SMALLEST, end - Math.max(start - room + SMALLEST, to(start)))}px`;
  }

  function onPointerMove(event: PointerEvent): void {
    if ((event.currentTarget as Element).hasPointerCapture(event.pointerId))
      resize(event, () => (isUpright ? event.clientX : event.clientY));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
    if (step) resize(event, (edge) => edge + step * KEY_STEP);
  }

  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      {...{ onPointerMove, onKeyDown }}
    />
  );
}
