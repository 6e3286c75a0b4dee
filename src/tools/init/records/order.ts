// The order of the kinds: what stands first and last, what repeats, and what repeats together.
import { isUniform, share } from '../lists';
import { isKind, kindsOf, partsOf, type RecordKind, type SampleRecord, type SketchScope } from '../sketch';

type KindOf = (record: SampleRecord) => RecordKind;

/** The kind that stands at this end of every run, and nowhere else in it. */
function edgeKind(runs: SampleRecord[][], end: 0 | -1, kindOf: KindOf): RecordKind | undefined {
  // A run that breaks off where the sample does says nothing about how runs end.
  const telling = end === 0 ? runs : runs.filter((run) => !run.at(-1)?.beforeGap);
  const edges = telling.map((run) => run.at(end) && kindOf(run.at(end)!));
  const [kind] = edges;
  if (!kind || kind.detail || !isUniform(edges)) return undefined;
  return runs.every((run) => run.filter((record) => kindOf(record) === kind).length <= 1) ? kind : undefined;
}

function splitAt(opener: RecordKind, run: SampleRecord[], kindOf: KindOf): SampleRecord[][] {
  const pieces: SampleRecord[][] = [];
  for (const record of run) {
    if (kindOf(record) === opener) pieces.push([]);
    pieces.at(-1)!.push(record);
  }
  return pieces;
}

function repeatingPart(runs: SampleRecord[][], kindOf: KindOf, nested: boolean): (RecordKind | SketchScope)[] {
  const kinds = [...new Set(runs.flat().map(kindOf))];
  const filled = runs.filter((run) => run.length > 0);
  if (nested && kinds.length > 1 && isUniform(filled.map((run) => kindOf(run[0]!)))) {
    const pieces = filled.flatMap((run) => splitAt(kinds[0]!, run, kindOf));
    // A piece that spans the gap may be parts of two.
    const whole = pieces.filter((piece) => !piece.slice(0, -1).some((record) => record.beforeGap));
    const covers = new Set(whole.flat().map(kindOf)).size === kinds.length;
    if (share(pieces, (piece) => piece.length > 1) > 0.7) return [scopeOf(covers ? whole : pieces, kindOf, nested)];
  }
  for (const kind of kinds) kind.detail = true;
  return kinds;
}

function scopeOf(occurrences: SampleRecord[][], kindOf: KindOf, nested: boolean): SketchScope {
  let runs = occurrences;
  const [leading, trailing]: [RecordKind[], RecordKind[]] = [[], []];
  for (const [end, found] of [[0, leading] as const, [-1, trailing] as const]) {
    for (let kind = edgeKind(runs, end, kindOf); kind; kind = edgeKind(runs, end, kindOf)) {
      found.push(kind);
      runs = runs.map((run) => run.filter((record) => kindOf(record) !== kind));
    }
  }
  return {
    code: '',
    occurrences,
    children: [...leading, ...repeatingPart(runs, kindOf, nested), ...trailing.reverse()],
  };
}

function nameParts(root: SketchScope): void {
  const taken = new Set<string>();
  const name = (part: RecordKind | SketchScope, wanted: string): void => {
    const mark = isKind(part) ? part.identifier?.text : undefined;
    part.code = taken.has(wanted) ? `${wanted}${mark ?? ''}` : wanted;
    for (let number = 2; taken.has(part.code.toLowerCase()); number++) part.code = `${wanted}${number}`;
    taken.add(part.code.toLowerCase());
  };
  for (const scope of [root, ...partsOf(root).filter((part): part is SketchScope => !isKind(part))]) {
    const middle = scope.children.findIndex((child) => !isKind(child) || child.detail);
    scope.children.forEach((child, index) => {
      const role = middle < 0 ? 'detail' : index < middle ? 'header' : 'trailer';
      if (!isKind(child)) name(child, 'batch');
      else if (child.detail || middle < 0) name(child, 'detail');
      else name(child, scope === root ? role : `${scope.code}${role[0]!.toUpperCase()}${role.slice(1)}`);
    });
  }
}

/** Without `nested`, there are no groups: whatever repeats may come in any mix. */
export function findOrder(records: SampleRecord[], kinds: RecordKind[], nested: boolean): SketchScope {
  const owners = new Map(kinds.flatMap((kind) => kind.records.map((record) => [record, kind] as const)));
  const root = scopeOf([records], (record) => owners.get(record)!, nested);
  if (kinds.some((kind) => kind.records.length === 0)) root.children = kinds;
  // Where each kind occurs once, the one in the middle is the likeliest to repeat in another file.
  if (root.children.every((child) => isKind(child) && !child.detail))
    kindsOf(root)[root.children.length >> 1]!.detail = true;
  nameParts(root);
  return root;
}
