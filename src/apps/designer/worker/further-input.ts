// The further inputs of a join.
import type { Source } from '../../../engine/execute/job';
import type { Plan } from '../../../engine/plan/plan';
import { layoutToXml } from '../../../language/template/to-xml';
import { sectionsIn } from '../../../tools/init/default-output';
import { draftTemplate } from '../../../tools/init/draft';
import type { Sample } from '../../../tools/init/sample';
import { freshCode } from '../actions/editing';
import { wordFor } from '../outline';
import { fileSource } from './file-source';

export interface DraftedJoin {
  /** Of the input, and of its main section. */
  code: string;
  /** A layout. */
  xml: string;
  /** Of the main section, as formulas name them. */
  fields: string[];
  notes: string[];
}

/** Its sections are named after the file, since a draft's own names would be those of the main input. */
export async function draftJoin(
  sample: Sample,
  stem: string,
  taken: { code: string | undefined }[],
): Promise<DraftedJoin> {
  const { model, notes } = await draftTemplate(sample, { workbooks: true });
  const code = freshCode(stem.replace(/\W+/g, '_').replace(/^(?![a-z])/i, 'file'), taken);
  const sections = sectionsIn(model.input.children);
  const main = sections.find(({ isdetail }) => isdetail) ?? sections[0]!;
  const names = new Map(sections.map((section) => [section.code, section === main ? code : `${code}_${section.code}`]));
  const renamed = (text: string): string => text.replace(/(?<![|\w])\w+/g, (word) => names.get(word) ?? word);
  const xml = layoutToXml(model.input).replace(/(?<=<section code="| control=")[^"]*/g, renamed);
  const fields = main.members.flatMap((member) =>
    member.kind === 'field' && member.code ? `${code}|${wordFor(member.code)}` : [],
  );
  return { code, xml, fields, notes: notes.map((note) => `${sample.name}: ${note.replace(/^input:? /, '')}`) };
}

/** Those of the files that the template has an input for. */
export function sourcesFor({ reading }: Plan, files: Record<string, File> = {}): Record<string, Source> {
  return Object.fromEntries(
    reading.joins.flatMap(({ code }) => (Object.hasOwn(files, code) ? [[code, fileSource(files[code]!)]] : [])),
  );
}
