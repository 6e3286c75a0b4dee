import type { LayoutModel, MemberModel, SectionModel } from '../template/model';
import { findEncoding } from '../../base/values/encoding';
import type { ImportContext } from './context';

function isBinary(member: MemberModel): boolean {
  return member.kind === 'field' ? (member.usage ?? member.encoding) !== undefined : member.members.some(isBinary);
}

/** The layout around the sections. Packed and binary fields cannot stand in lines of text, and suggest a mainframe. */
export function fixedLayout(
  context: ImportContext,
  sections: SectionModel[],
  countsBytes: boolean = false,
): LayoutModel {
  const { options } = context;
  const binary = sections.some(({ members }) => members.some(isBinary));
  const { encoding = binary ? 'cp037' : undefined, rdw, skipstart, skipend, recordLength } = options;
  const known = encoding === undefined ? undefined : findEncoding(encoding);
  const { newline = rdw ? 'rdw' : binary || known?.ebcdic ? 'none' : undefined } = options;
  const widths =
    ((binary || countsBytes) && (options.encoding === undefined || known?.kind !== 'single-byte')) ||
    known?.kind === 'multi-byte'
      ? 'bytes'
      : undefined;
  const given = Object.entries({ encoding, newline, rdw, skipstart, skipend, widths }).filter(
    ([, value]) => value !== undefined,
  );
  if (recordLength !== undefined) for (const section of sections) section.size = recordLength;
  const layout: LayoutModel = {
    format: 'fixed',
    ...Object.fromEntries(given),
    place: context.at(1),
    children: sections,
  };

  const assumed = [
    ...(encoding !== options.encoding ? ['in EBCDIC (cp037)'] : []),
    ...(newline === 'none' && options.newline === undefined ? ['without line ends or length words'] : []),
  ];
  if (assumed.length > 0) {
    const message = `unless the template says otherwise, the data is taken to be ${assumed.join(', ')}`;
    context.note('assumed-framing', message, undefined, 'import takes --encoding and --newline');
    context.comments.set(layout, `Assumed: the data is ${assumed.join(', ')}.`);
  }
  return layout;
}
