// The column ruler of a fixed record: a click adds a break, and a drag moves one.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { addBreak, breaksOf, columnsOf, moveBreak, rangeOf, removeBreak } from '../../actions/breaks';
import type { SectionOutline } from '../../outline';
import { actOn } from '../document';
import { classes, columns } from '../parts/controls';
import { select, state } from '../state';

const at = (position: number): { left: string } => ({ left: columns(position) });
const HELP =
  'Click to add a break, drag to move it, double-click to remove it. Keys: arrows, Enter, Delete, and Shift with an arrow to move a break.';

export function Ruler({ section, width, isFree }: { section: SectionOutline; width: number; isFree: boolean }): VNode {
  const scale = useRef<HTMLDivElement>(null);
  const [caret, setCaret] = useState<number>();
  const [dragged, setDragged] = useState<number>();
  const breaks = isFree ? breaksOf(section) : [];
  const within = (position: number, { least, most } = { least: 1, most: width }): number =>
    Math.max(least, Math.min(most, width, position));

  const positionOf = ({ clientX }: MouseEvent): number => {
    const box = scale.current!.getBoundingClientRect();
    return within(
      Math.round(((clientX - box.left) / box.width) * width),
      dragged === undefined ? undefined : rangeOf(section, dragged),
    );
  };
  const add = (position: number): void => actOn(section, (edit, fresh) => addBreak(edit, fresh, position));
  const remove = (position: number): void => actOn(section, (edit, fresh) => removeBreak(edit, fresh, position));
  const move = (from: number, to: number): void => actOn(section, (edit, fresh) => moveBreak(edit, fresh, from, to));

  function onPointerDown(event: PointerEvent): void {
    const position = positionOf(event);
    if (event.button !== 0) return;
    scale.current!.setPointerCapture(event.pointerId);
    if (breaks.includes(position)) setDragged(position);
  }

  function onPointerUp(event: PointerEvent): void {
    if (!scale.current!.hasPointerCapture(event.pointerId)) return;
    if (dragged === undefined) add(positionOf(event));
    else move(dragged, positionOf(event));
    setDragged(undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const here = caret ?? 1;
    const step = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -width, End: width }[event.key];
    if (step !== undefined && event.shiftKey && breaks.includes(here)) {
      const to = within(here + step, rangeOf(section, here));
      move(here, to);
      setCaret(to);
    } else if (step !== undefined) setCaret(within(here + step));
    else if (event.key === 'Enter' || event.key === ' ') add(here);
    else if (event.key === 'Delete' || event.key === 'Backspace') remove(here);
    else return;
    event.preventDefault();
    requestAnimationFrame(() =>
      scale.current?.querySelector('.guide b')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    );
  }

  const handlers = isFree && {
    role: 'slider' as const,
    tabIndex: 0,
    title: HELP,
    'aria-label': 'Column ruler',
    'aria-valuemin': 1,
    'aria-valuemax': width,
    'aria-valuenow': caret ?? 1,
    'aria-valuetext': `after position ${caret ?? 1}${breaks.includes(caret ?? 1) ? ', a break' : ''}`,
    onPointerDown,
    onPointerUp,
    onKeyDown,
    onPointerCancel: () => setDragged(undefined),
    onPointerMove: (event: PointerEvent) => setCaret(positionOf(event)),
    onPointerLeave: () => setCaret(undefined),
    onFocus: () => setCaret(caret ?? 1),
    onBlur: () => setCaret(undefined),
    onDblClick: (event: MouseEvent) => remove(positionOf(event)),
  };
  const isOnBreak = dragged !== undefined || breaks.includes(caret!);
  return (
    <div class="ruler" style={{ width: columns(width) }}>
      <div class="names">
        {columnsOf(section).map(({ field, start, end }) => (
          <div
            class={classes('name', state.selected === field.key && 'selected')}
            style={{ ...at(start), width: columns(end - start) }}
            title={`${field.code ?? 'spacer'}: ${start + 1}–${end}`}
            onClick={() => select(field)}
          >
            <span>{end - start > 2 ? field.code : ' '}</span>
          </div>
        ))}
      </div>
      <div class={classes('scale', isFree && 'free', isOnBreak && 'on-break')} ref={scale} {...handlers}>
        {Array.from({ length: Math.floor(width / 10) }, (_, index) => (
          <div class="number" style={at(10 * index + 10)}>
            <span>{10 * index + 10}</span>
          </div>
        ))}
        {breaks.map((position) => (
          <div class={classes('break', position === dragged && 'dragged')} style={at(position)} />
        ))}
        {caret !== undefined && (
          <div class="guide" style={at(caret)}>
            <b>{caret}</b>
          </div>
        )}
      </div>
    </div>
  );
}
