// The guided way from a table to a file: what it keeps, and what can be done in it.
import {
  asCsv,
  unsettled,
  type Assignment,
  type Assignments,
  type Review,
  type Sheet,
  type SheetRow,
  type Target,
} from '../../guide';
import type { Project } from '../../worker/library';
import { engine, now, project, setText } from '../document';
import { download, saveTemplate, stemOf } from '../saving';
import { attempt, state, update } from '../state';

export interface Guide {
  /** The template as it was before it was fitted to the sheet. */
  template: Pick<Project, 'file' | 'xml'>;
  target: Target;
  sheet?: Sheet;
  assignments: Assignments;
  parameters: Record<string, string>;
  /** The parameters that the saved template is to keep, where the user has said so or said not. */
  remembers: Record<string, boolean>;
  review?: Review | undefined;
  /** The review is of the guide as it was before the latest change. */
  isStale?: boolean;
}

let isReviewing = false;

function templateOf({ template }: Pick<Guide, 'template'>): Project {
  return { ...project(), ...template };
}

function given({ parameters }: Guide): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters).flatMap(([code, value]) => (value.trim() ? [[code, value.trim()]] : [])),
  );
}

/** Changes that come while the engine is at work are taken together. */
async function reviewAll(): Promise<void> {
  isReviewing = true;
  try {
    for (let guide; (guide = state.guide)?.isStale;) {
      const { sheet, target, assignments } = guide;
      const review =
        sheet && unsettled(target, assignments).length === 0
          ? await engine.call('review', templateOf(guide), sheet, assignments, { parameters: given(guide), now: now() })
          : undefined;
      if (state.guide === guide) update({ guide: { ...guide, review, isStale: false } });
    }
  } finally {
    isReviewing = false;
  }
}

export function change(changes: Partial<Guide>): void {
  update({ guide: { ...state.guide!, ...changes, isStale: true } });
  if (!isReviewing) attempt(reviewAll, 'Checking…');
}

export async function startGuide(template: Guide['template'], file?: File): Promise<void> {
  const target = await engine.call('target', templateOf({ template }));
  update({ screen: 'guide', guide: { template, target, assignments: {}, parameters: {}, remembers: {} } });
  if (file) await useSheet(file);
}

export async function useSheet(file: File): Promise<void> {
  change({ ...(await engine.call('readSheet', templateOf(state.guide!), file)), review: undefined });
}

export function assign(code: string, assignment: Assignment): void {
  change({ assignments: { ...state.guide!.assignments, [code]: assignment } });
}

export async function assignColumn(code: string, column: number): Promise<void> {
  assign(code, await engine.call('assignColumn', templateOf(state.guide!), state.guide!.sheet!, code, column));
}

function changeRows(work: (rows: SheetRow[]) => void): void {
  const sheet = state.guide!.sheet!;
  const rows = [...sheet.rows];
  work(rows);
  change({ sheet: { ...sheet, rows } });
}

export function correct(corrections: { row: number; column: number; text: string }[]): void {
  const width = state.guide!.sheet!.headings.length;
  changeRows((rows) => {
    for (const { row, column, text } of corrections) {
      const { cells: before, originals } = rows[row]!;
      const cells = Array.from({ length: Math.max(width, before.length) }, (_, at) =>
        at === column ? text : (before[at] ?? ''),
      );
      rows[row] = { ...rows[row]!, cells, originals: { [column]: before[column] ?? '', ...originals } };
    }
  });
}

export function setAside(indexes: number[], isSetAside: boolean): void {
  changeRows((rows) => indexes.forEach((index) => (rows[index] = { ...rows[index]!, isSetAside })));
}

export function downloadSetAside({ name, headings, rows }: Sheet): void {
  const text = asCsv([headings, ...rows.filter(({ isSetAside }) => isSetAside).map(({ cells }) => cells)]);
  download(`${stemOf(name)}-set-aside.csv`, new Blob(['\ufeff', text], { type: 'application/octet-stream' }));
}

/** By default, those that must be given and are the same next time. */
export function isRemembered({ target, remembers }: Guide, code: string): boolean {
  const { isLasting, isRequired } = target.parameters.find((each) => each.code === code)!;
  return isLasting && (remembers[code] ?? isRequired);
}

/** Makes the fitted template the page's document, and saves it. */
export async function saveFitted(): Promise<void> {
  const guide = state.guide!;
  const { sheet, target, template } = guide;
  const remembered = Object.fromEntries(Object.entries(given(guide)).filter(([code]) => isRemembered(guide, code)));
  // A date that was typed for all rows must not be next month's too.
  const assignments = Object.fromEntries(
    target.columns.map(({ code, type }) => {
      const assignment = guide.assignments[code] ?? {};
      return [code, type === 'Date' && assignment.column === undefined ? {} : assignment];
    }),
  );
  const xml = await engine.call('fitTemplate', templateOf(guide), { sheet: sheet!, assignments, remembered });
  const stem = stemOf(sheet!.name).replace(/[^\p{L}\p{N}_-]+/gu, '-');
  update({ path: state.path || template.file.replace(/^csv(?=-to-)/, stem) });
  setText(xml, false);
  await saveTemplate();
}
