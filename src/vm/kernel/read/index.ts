import { Tag } from '../shared/memory-map';
import { CutBy } from '../shared/read-descriptors';
import { detailOf, endOf, startOf, tagOf } from '../slot';
import { endIn, NO_RANGE, startIn } from './bytes';
import { readIbm, readIeee } from './float';
import { streamOf, wholePlace } from './locate';
import { nextRow } from './next';
import { readBinary, readPacked } from './number';
import { RowEnd, scanRow } from './row';
import { setRecoded } from './text';

export { identifyEntries as IdentifyEntries, splitEntries as SplitEntries } from './entries';
export { readFixedField as ReadFixed, readRowField as ReadRow } from './field';
export { identifyTag as IdentifyTag, splitObject as SplitObject } from './json';
export { cutWindow as CutWindow, nextByLength as NextByLength, nextByLengthWord as NextByLengthWord } from './next';
export { nextEntries as NextEntries, nextLine as NextLine } from './next';
export { passOver as PassOver } from './pass-over';
export { acceptFixed as AcceptFixed, fixedHasMore as FixedHasMore, fixedIdentify as IdentifyFixed } from './record';
export { acceptRow as AcceptRow, rowHasMore as RowHasMore, rowIdentify as IdentifyRow } from './record';
export { identifyComponent as IdentifyComponent, nextSegment as NextSegment } from './segment';
export { hasDamagedTag as HasDamagedTag, readComponent as ReadComponent } from './segment';
export { fixedText as ReadFixedText, rowText as ReadRowText } from './text';

export function NextRow(stream: usize): bool {
  return nextRow(CutBy.Row, stream);
}

export function NextByCount(stream: usize): bool {
  return nextRow(CutBy.Count, stream);
}

export function SplitRow(view: usize): bool {
  return scanRow(view, streamOf(view), startOf(view), endOf(view), RowEnd.Bound) != 0;
}

export function ReadPacked(result: usize, view: usize, offset: usize, size: usize, field: usize, base: usize): bool {
  const place = inline.always(wholePlace(view, offset, size, base));
  return place != NO_RANGE && readPacked(result, field, startIn(place), endIn(place));
}

export function ReadBinary(result: usize, view: usize, offset: usize, size: usize, field: usize, base: usize): bool {
  const place = inline.always(wholePlace(view, offset, size, base));
  return place != NO_RANGE && readBinary(result, field, startIn(place), endIn(place));
}

export function ReadIeeeFloat(result: usize, view: usize, offset: usize, size: usize, field: usize, base: usize): bool {
  const place = wholePlace(view, offset, size, base);
  return place != NO_RANGE && readIeee(result, field, startIn(place), endIn(place));
}

export function ReadIbmFloat(result: usize, view: usize, offset: usize, size: usize, field: usize, base: usize): bool {
  const place = wholePlace(view, offset, size, base);
  return place != NO_RANGE && readIbm(result, field, startIn(place), endIn(place));
}

export function ReadLine(result: usize, record: usize, stream: usize): bool {
  return tagOf(record) == Tag.Bytes && setRecoded(result, stream, detailOf(record), startOf(record), endOf(record));
}
