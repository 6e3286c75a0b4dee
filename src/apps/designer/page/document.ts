// The text of the template is the only truth. Every action is an edit of it, in the XML editor's one history, and each
// edit sends it to the engine, whose answer redraws the page.
import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { ChangeSet, type ChangeDesc } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type { XmlTree } from '../../../language/template/xml';
import { Editing } from '../actions/editing';
import { partsOf, type TemplateAnalysis, type OutlinePart, type OutlineProblem } from '../outline';
import type { Values } from '../worker/analyse';
import type { Project } from '../worker/library';
import { treeOf, type Handle } from '../xml/edit';
import { EngineClient } from './engine-client';
import { complain, select, state, update } from './state';
import { markElement, xmlEditorState } from './xml-editor';

/** What an action gives: the element to select, if any. */
type Outcome = Handle | undefined | ReturnType<() => void>;

export const engine = new EngineClient();
export const editor = new EditorView({ state: xmlEditorState('', onEditorUpdate) });

let parsed: { xml: string; tree: XmlTree | undefined } | undefined;
/** The edits since the text that the outline describes, and since the one that the engine is working on. */
let sinceOutline: ChangeDesc = ChangeSet.empty(0);
let sinceSent: ChangeDesc | undefined;
let isWanted = false;
/** An element to select as soon as the outline has it. */
let toSelect: number | undefined;
/** Actions that wait for an outline of the text as it is now. */
const queued: (() => void)[] = [];

function current(): NonNullable<typeof parsed> {
  if (parsed) return parsed;
  const xml = editor.state.doc.toString();
  return (parsed = { xml, tree: treeOf(xml) });
}

export function project(): Project {
  const { path, server, companions } = state;
  return { file: path || 'template.xml', xml: current().xml, token: server?.token, companions };
}

export function now(): string {
  return `${new Date().toISOString().slice(0, 19)}Z`;
}

export function values(): Values {
  const declared = state.outline?.parameters.map(({ code }) => code) ?? [];
  const given = Object.entries(state.parameters).filter(([code, value]) => value !== '' && declared.includes(code));
  return { parameters: Object.fromEntries(given), now: now(), files: state.inputs };
}

export function isUnsaved(): boolean {
  return editor.state.doc.length > 0 && current().xml !== state.saved?.xml;
}

export function isSettled(): boolean {
  return sinceSent === undefined;
}

/** The template as it is now, to read or to edit. Nothing, while its XML is broken. */
export function editing(): Editing | undefined {
  const { xml, tree } = current();
  const changes = sinceOutline;
  return tree && state.outline && new Editing(xml, state.outline, (at) => changes.mapPos(at, 1), tree);
}

function commit(work: (edit: Editing) => Outcome, isTyping: boolean): void {
  const edit = editing();
  if (!edit) return update({ toast: { message: 'Mend the XML first', isError: true }, showsXml: true });
  const result = work(edit);
  if (edit.changes.empty) return;
  const annotations = isTyping ? [] : isolateHistory.of('full');
  editor.dispatch({ changes: edit.changes, annotations, userEvent: isTyping ? 'input.type.form' : 'input.action' });
  if (result) toSelect = result.at;
}

/** An edit that is one step in the history. The element that it gives is selected. */
export function act(work: (edit: Editing) => Outcome): void {
  if (isSettled()) commit(work, false);
  else queued.push(() => commit(work, false));
}

/** As `act`, on a part as it is by the time that the action's turn has come. */
export function actOn<Kind extends OutlinePart>(part: Kind, work: (edit: Editing, part: Kind) => Outcome): void {
  act((edit) => {
    const fresh = partsOf(edit.outline).find(({ key }) => key === part.key);
    return fresh && work(edit, fresh as Kind);
  });
}

/** A keystroke in a form. It does not wait, and joins the keystrokes before it in the history. */
export function type(work: (edit: Editing) => unknown): void {
  commit((edit) => void work(edit), true);
}

/** With `keepsHistory`, undo brings back the text before. */
export function setText(xml: string, keepsHistory: boolean): void {
  update({ selected: undefined, section: undefined, output: 0, row: undefined, picked: undefined, written: undefined });
  state.outline = undefined;
  const changes = { from: 0, to: editor.state.doc.length, insert: xml };
  if (keepsHistory) return editor.dispatch({ changes, annotations: isolateHistory.of('full') });
  const replaced = ChangeSet.of(changes, editor.state.doc.length);
  editor.setState(xmlEditorState(xml, onEditorUpdate));
  noteChanges(replaced);
}

/** Where a problem of the latest analysis lies in the text as it is now. */
export function offsetOf({ at }: OutlineProblem): number | undefined {
  return at === undefined ? undefined : Math.min(at, editor.state.doc.length);
}

/** The innermost part whose element holds an offset. */
export function partAt(offset: number | undefined): OutlinePart | undefined {
  const [edit, { tree }] = [editing(), current()];
  if (!edit || offset === undefined) return undefined;
  const around = partsOf(edit.outline).flatMap((part) => {
    const tag = tree!.elements.get(edit.own(part)?.at ?? -1);
    return tag && tag.from <= offset && offset < tag.to ? [{ part, from: tag.from }] : [];
  });
  return around.sort((outer, inner) => inner.from - outer.from)[0]?.part;
}

/** Marks the part's element in the XML, and scrolls to it. */
export function showInXml(part: OutlinePart | undefined): void {
  const tag = current().tree?.elements.get((part && editing()?.own(part)?.at) ?? -1);
  markElement(editor, tag && { from: tag.from, to: part!.kind === 'field' ? tag.to : (tag.content?.from ?? tag.to) });
}

function noteChanges(changes: ChangeSet): void {
  parsed = undefined;
  sinceOutline = sinceOutline.composeDesc(changes.desc);
  sinceSent = sinceSent?.composeDesc(changes.desc);
  toSelect = toSelect === undefined ? undefined : changes.mapPos(toSelect, 1);
  refresh();
}

function onEditorUpdate({ docChanged, changes, transactions, state: { selection } }: ViewUpdate): void {
  if (docChanged) noteChanges(changes);
  if (!transactions.some((transaction) => transaction.isUserEvent('select'))) return;
  const part = partAt(selection.main.head);
  if (part && part.key !== state.selected) select(part);
}

function markProblems({ problems }: TemplateAnalysis): void {
  const { xml } = current();
  const marks = problems.flatMap((problem) => {
    const from = offsetOf(problem);
    if (from === undefined) return [];
    const to = from + (/^(<[\w-]+|[\w-]+=|[^"<\n]+)/.exec(xml.slice(from, from + 300))?.[0].length ?? 0);
    return [
      {
        from,
        to,
        severity: problem.severity === 'error' ? ('error' as const) : ('warning' as const),
        message: [problem.message, problem.hint].filter(Boolean).join('\n'),
      },
    ];
  });
  editor.dispatch(setDiagnostics(editor.state, marks));
}

function accept(analysis: TemplateAnalysis, since: ChangeDesc): void {
  const { outline, outputs } = analysis;
  if (outline) [state.outline, sinceOutline] = [outline, since];
  if (outline && outputs) state.written = { outline, outputs };
  // While a mistake is being typed, the records stay as they were cut.
  const records = !analysis.isRead && state.written ? state.analysis!.records : analysis.records;
  state.analysis = { ...analysis, records };
  if (isWanted) return;
  markProblems(analysis);
  if (toSelect !== undefined) select(partAt(toSelect));
  toSelect = undefined;
}

/** Runs the template anew. Edits that come while the engine is at work are taken together. */
export function refresh(): void {
  isWanted = !isSettled();
  update();
  if (isWanted || editor.state.doc.length + Number(state.screen === 'designer') === 0) return;
  sinceSent = ChangeSet.empty(editor.state.doc.length);
  engine
    .call('analyse', project(), values())
    .then((analysis) => accept(analysis, sinceSent!))
    .catch(complain)
    .finally(() => {
      sinceSent = undefined;
      if (isWanted) return refresh();
      while (isSettled() && queued.length > 0) queued.shift()!();
      update();
    });
}
