// What the page shows, apart from the template's text, which the XML editor holds.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { diagnosticsOf } from '../worker/failure';
import {
  layoutOf,
  partsOf,
  type TemplateAnalysis,
  type LayoutOutline,
  type TemplateOutline,
  type OutlinePart,
  type SectionOutline,
} from '../outline';
import type { Inspection } from '../inspection';
import type { Guide } from './guide/actions';
import type { DraftedJoin } from '../worker/further-input';
import type { Spelling } from '../worker/template-bytes';

export const STEPS = ['Input', 'Output', 'Preview', 'Save'] as const;
export type DesignerStep = (typeof STEPS)[number];

/** What the user came to do. */
export type Job = 'look' | 'make' | 'convert' | 'map';

/** A copybook whose items share a place, while it is asked which field chooses among them. */
export interface Overlap {
  file: File;
  side: 'input' | 'output';
  message: string;
  selectors: string[];
}

export interface State {
  screen: 'loading' | 'welcome' | 'viewer' | 'guide' | 'operator' | 'designer';
  job: Job | undefined;
  guide: Guide | undefined;
  inspection: Inspection | undefined;
  step: DesignerStep;
  showsXml: boolean;
  dialog: 'input' | 'output' | 'paste input' | 'paste output' | 'join' | 'total' | 'group' | undefined;
  overlap: Overlap | undefined;
  joining: (DraftedJoin & { file: File }) | undefined;
  /** What is being waited for. */
  busy: string | undefined;
  toast: { message: string; hint?: string; isError: boolean } | undefined;
  /** A question that must be answered before going on. */
  question: { text: string; action: string; answer(agreed: boolean): void } | undefined;

  /** Present when `flatwright design` serves the page. */
  server: { token: string; folder: string } | undefined;
  /** Empty until the template has a name. */
  path: string;
  spelling: Spelling;
  /** The template as it was last opened or saved; `digest` only if it is in the server's folder. */
  saved: { path: string; xml: string; digest?: string } | undefined;
  companions: File[];
  sample: File | undefined;
  /** The files of the further inputs, by code. */
  inputs: Record<string, File>;
  parameters: Record<string, string>;
  /** What the draft was unsure of. */
  notes: string[];

  analysis: TemplateAnalysis | undefined;
  /** The latest that there was, so that the page holds still while the template has a mistake. */
  outline: TemplateOutline | undefined;
  written: { outline: TemplateOutline; outputs: NonNullable<TemplateAnalysis['outputs']> } | undefined;

  /** The key of the part in the inspector. */
  selected: string | undefined;
  /** Indexes: of the input section under the ruler, of the output that is shown, and of the marked input record. */
  section: number | undefined;
  output: number;
  row: number | undefined;
  /** The output value whose sources are lit. */
  picked: { record: number; field: number } | undefined;
}

export const state: State = {
  screen: 'loading',
  job: undefined,
  guide: undefined,
  inspection: undefined,
  step: 'Input',
  showsXml: innerWidth >= 1400,
  dialog: undefined,
  overlap: undefined,
  joining: undefined,
  busy: undefined,
  toast: undefined,
  question: undefined,
  server: undefined,
  path: '',
  spelling: { lineEnd: '\n' },
  saved: undefined,
  companions: [],
  sample: undefined,
  inputs: {},
  parameters: {},
  notes: [],
  analysis: undefined,
  outline: undefined,
  written: undefined,
  selected: undefined,
  section: undefined,
  output: 0,
  row: undefined,
  picked: undefined,
};

let redraw: (() => void) | undefined;

export function onUpdate(listener: () => void): void {
  redraw = listener;
}

export function update(changes: Partial<State> = {}): void {
  Object.assign(state, changes);
  redraw?.();
}

export function partByKey(key: string | undefined): OutlinePart | undefined {
  return state.outline && key !== undefined ? partsOf(state.outline).find((part) => part.key === key) : undefined;
}

export function currentOutput(): LayoutOutline | undefined {
  return state.outline?.outputs[state.output] ?? state.outline?.outputs[0];
}

export function currentSection(): SectionOutline | undefined {
  const sections = state.outline?.input.sections ?? [];
  const used = new Set(state.analysis?.records.map(({ section }) => section));
  const details = sections.filter(({ isDetail }) => isDetail);
  return sections[state.section ?? -1] ?? details.find(({ index }) => used.has(index)) ?? details[0] ?? sections[0];
}

/** Shows a part in the inspector, and its section or output in the panes. */
export function select(part: OutlinePart | undefined, changes: Partial<State> = {}): void {
  const section = part?.kind === 'field' ? part.section : part?.kind === 'section' ? part.index : undefined;
  const output = part ? state.outline!.outputs.indexOf(layoutOf(state.outline!, part)) : -1;
  update({
    selected: part?.key,
    picked: undefined,
    ...(part?.side === 'input' && section !== undefined && { section }),
    ...(output >= 0 && { output }),
    ...changes,
  });
}

export function say(message: string): void {
  update({ toast: { message, isError: false } });
}

export function ask(text: string, action: string): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (agreed: boolean): void => {
      update({ question: undefined });
      resolve(agreed);
    };
    update({ question: { text, action, answer } });
  });
}

export function complain(error: unknown): void {
  const [{ message, hint, place }] = diagnosticsOf(error) as [Diagnostic];
  update({ toast: { message: place ? `${place.file}:${place.line}: ${message}` : message, hint, isError: true } });
}

let pending = 0;

/** Runs work that an event started, and shows what goes wrong with it. */
export function attempt(work: () => Promise<unknown>, busy: string = 'Working…'): void {
  pending++;
  update({ busy });
  work()
    .catch(complain)
    .finally(() => --pending === 0 && update({ busy: undefined }));
}
