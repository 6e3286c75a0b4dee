// A long list of lines, of which only those in sight are drawn.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** As in the style sheet. */
const ROW_HEIGHT = 21;
const SPARE_ROWS = 6;

interface RowsProps {
  label: string;
  count: number;
  head?: ComponentChildren;
  foot?: ComponentChildren;
  row(index: number): VNode;
  /** The row to keep in sight. It and its marked cell are scrolled to whenever `focus` changes. */
  reveal: number | undefined;
  focus: string;
  onArrow(rows: number, columns: number): void;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function Rows({ label, count, head, foot, row, reveal, focus, onArrow }: RowsProps): VNode {
  const [frame, body] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [[top, height], setWindow] = useState([0, 600]);
  const measure = (): void => setWindow([frame.current!.scrollTop, frame.current!.clientHeight]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const view = frame.current!;
    const room = view.clientHeight - body.current!.offsetTop - ROW_HEIGHT;
    const at = (reveal ?? NaN) * ROW_HEIGHT;
    if (at < view.scrollTop || at > view.scrollTop + room) view.scrollTop = at - room / 2;
    requestAnimationFrame(() => {
      const cell = (view.querySelector('.cell.strong') ?? view.querySelector('.cell.lit'))?.getBoundingClientRect();
      const { left, right } = view.getBoundingClientRect();
      if (cell && (cell.left > right - 60 || cell.right < left + 90)) view.scrollLeft += cell.left - (left + right) / 2;
    });
  }, [focus]);
  const first = Math.max(0, Math.min(count, Math.floor(top / ROW_HEIGHT)) - SPARE_ROWS);
  const last = Math.min(count, first + Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = event.target === frame.current && !event.altKey ? ARROWS[event.key] : undefined;
    if (arrow) event.preventDefault();
    if (arrow) onArrow(...arrow);
  };
  return (
    <div class="rows" ref={frame} role="group" aria-label={label} tabIndex={0} onScroll={measure} onKeyDown={onKeyDown}>
      <div class="sheet">
        {head && <div class="rows-head">{head}</div>}
        <div ref={body} style={{ height: `${count * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}>
          {Array.from({ length: last - first }, (_, index) => row(first + index))}
        </div>
        {foot && <div class="rows-foot">{foot}</div>}
      </div>
    </div>
  );
}
