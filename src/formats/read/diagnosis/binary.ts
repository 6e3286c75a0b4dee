// Files without lines: framed in another way than the layout says, or damaged by a transfer in text mode.
import type { Layout } from '../../../language/layout/layout';
import { INPUT, phrase } from '../../../base/diagnostics/phrase';
import type { LayoutModel } from '../../../language/template/model';
import { toHex } from '../../../base/values/hex';
import { CARRIAGE_RETURN, LINE_FEED } from '../bytes';
import { LENGTH_WORD } from '../cut/length-cutter';
import { hasBinaryFields, hasLengthWords } from '../dialect';
import { BinarySample, cutAtWords, cutEvery, fullLength, translate } from './binary-sample';
import type { Cause, Mismatch } from './mismatch';

export const DAMAGED = 'the file was damaged by a transfer in text mode';
export const AS_BINARY = 'have it sent again as binary ("binary" in FTP, with "quote site rdw" for variable records)';

const VARIANTS: NonNullable<LayoutModel['rdw']>[] = [
  [],
  ['exclusive'],
  ['little-endian'],
  ['exclusive', 'little-endian'],
];
const LINE_ENDS = ['0D 0A', '0A', '15', '25', '0D 15', '0D 25'];

function isUnlined(layout: Layout): boolean {
  return layout.format.hasPositions && (layout.model.newline === 'none' || hasLengthWords(layout));
}

/** Each length word leads to the next, too often for chance. */
function chains(bytes: Uint8Array, variants: LayoutModel['rdw']): boolean {
  const { records, broken, exact } = cutAtWords(bytes, variants);
  return !broken && (exact || records.length >= 3);
}

function noLengthWords(layout: Layout, head: Uint8Array, ebcdic: boolean): Cause | undefined {
  const length = Math.max(...layout.sections.map(fullLength));
  if (!new BinarySample(layout).fits(cutEvery(head, length), ebcdic)) return undefined;
  return {
    message: `the file has no length words: its records are all ${length} long`,
    hint: phrase`set ${{ newline: 'none' }} on ${INPUT}`,
  };
}

export function otherFraming({ layout, encoding, context: { head } }: Mismatch): Cause | undefined {
  const { newline, rdw } = layout.model;
  if (!isUnlined(layout) || newline === 'bdw' || head.length === 0) return undefined;
  const blocks = cutAtWords(head, []);
  const isBlocked =
    !blocks.broken &&
    blocks.records.length > 0 &&
    blocks.records.every((block) => cutAtWords(block, []).exact || chains(block, []));
  if (isBlocked)
    return {
      message: "the file's records stand in blocks, each behind a block word",
      hint: phrase`set ${{ newline: 'bdw' }} on ${INPUT}`,
    };
  const variants = newline === 'rdw' && chains(head, rdw) ? undefined : VARIANTS.find((each) => chains(head, each));
  if (!variants) return newline === 'rdw' ? noLengthWords(layout, head, encoding?.ebcdic ?? false) : undefined;
  const setting = variants.length > 0 ? phrase` and ${{ rdw: variants.join(' ') }}` : rdw?.length ? ' and no rdw' : '';
  const first = toHex(head.subarray(0, LENGTH_WORD));
  return {
    message:
      newline === 'rdw'
        ? `the file's length words, such as ${first}, are of another kind`
        : `each record has a length word before it, such as ${first}`,
    hint: phrase`set ${{ newline: 'rdw' }}${setting} on ${INPUT}`,
  };
}

/** The line end that follows every record, if one does. */
export function addedLineEnd(
  { length }: BinarySample,
  head: Uint8Array,
): { hex: string; records: Uint8Array[] } | undefined {
  if (length === undefined) return undefined;
  for (const hex of LINE_ENDS) {
    const lines = cutEvery(head, length + hex.split(' ').length);
    if (lines.length >= 2 && lines.every((line) => toHex(line.subarray(length)) === hex))
      return { hex, records: lines.map((line) => line.subarray(0, length)) };
  }
  return undefined;
}

export function textModeTransfer({ layout, encoding, context }: Mismatch): Cause | undefined {
  if (!isUnlined(layout) || !(hasBinaryFields(layout) || hasLengthWords(layout))) return undefined;
  const { head } = context;
  const ebcdic = encoding?.ebcdic ?? false;
  const sample = new BinarySample(layout);
  const isSound = (bytes: Uint8Array): boolean =>
    hasLengthWords(layout) && !hasBinaryFields(layout)
      ? chains(bytes, layout.model.rdw)
      : (!hasLengthWords(layout) || chains(bytes, layout.model.rdw)) && sample.fits(sample.records(bytes), ebcdic);
  const damaged = (how: string): Cause => ({ message: `${DAMAGED}: ${how}`, hint: AS_BINARY });
  if (isSound(head)) return undefined;

  const lined = addedLineEnd(sample, head);
  const records = lined?.records ?? sample.records(head);
  if (lined && sample.fits(records, ebcdic)) {
    return {
      message: `the line end ${lined.hex} follows each record, as after a transfer in text mode`,
      hint: phrase`${AS_BINARY}; or, if it is meant to be there, set ${{ size: sample.length! + lined.hex.split(' ').length }} on the sections`,
    };
  }
  const restored = head.filter((byte, index) => byte !== CARRIAGE_RETURN || head[index + 1] !== LINE_FEED);
  if (restored.length < head.length && isSound(restored)) return damaged('a byte 0D was put before each 0A');
  const untranslated = records.map((record) => translate(record, ebcdic ? 'ascii' : 'ebcdic'));
  if (!sample.fits(records, ebcdic) && sample.fits(untranslated, !ebcdic)) {
    return damaged(`its packed and binary fields were translated to ${ebcdic ? 'EBCDIC' : 'ASCII'} with its text`);
  }
  return undefined;
}

/** Records of one length hold a table that the layout takes to be only as long as its count. */
export function storedInFull({ layout, encoding, context }: Mismatch): Cause | undefined {
  const [section, other] = layout.sections;
  if (layout.model.newline !== 'none' || other || !section?.variable || section.model.size !== undefined)
    return undefined;
  const length = fullLength(section);
  if (!new BinarySample(layout).fits(cutEvery(context.head, length), encoding?.ebcdic ?? false)) return undefined;
  const table = section.blocks.find(({ variable }) => variable)!;
  return {
    message: `the file's records all seem to be ${length} long, with room for every repetition of ${table.code ?? table.label}`,
    hint: phrase`set ${{ stored: 'all' }} on it, or import the copybook with --stored all`,
  };
}
