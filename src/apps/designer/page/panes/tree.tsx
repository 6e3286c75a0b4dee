// A document as a tree of its elements, in the place of the ruler: a click on a value that no field reads adds one.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { addFieldAt } from '../../actions/mapping';
import type { FieldOutline, LayoutOutline, OutlineProblem, TreeRow } from '../../outline';
import { actOn } from '../document';
import { currentLights, type Light } from '../lights';
import { classes, counted, hueOf, visible } from '../parts/controls';
import { Rows } from '../parts/rows';
import { select, state, update } from '../state';

interface TreeProps {
  input: LayoutOutline;
  rows: TreeRow[];
  /** Whether the problem is one of this field. */
  concerns(problem: OutlineProblem, field: FieldOutline): boolean;
}

/** The indexes of the rows that are not inside a folded one. */
function unfolded(rows: TreeRow[], folded: ReadonlySet<number>): number[] {
  let hiddenBelow = Infinity;
  return [...rows.keys()].filter((index) => {
    if (rows[index]!.depth > hiddenBelow) return false;
    hiddenBelow = folded.has(index) ? rows[index]!.depth : Infinity;
    return true;
  });
}

export function Tree({ input, rows, concerns }: TreeProps): VNode {
  const [folded, setFolded] = useState<ReadonlySet<number>>(new Set());
  const [cursor, setCursor] = useState<{ index: number; selected: string | undefined; row: number | undefined }>();
  const shown = unfolded(rows, folded);
  const lights = currentLights();
  const errors = state.analysis!.problems.filter(({ row, severity }) => row !== undefined && severity === 'error');
  const fieldOf = ({ section, field }: TreeRow): FieldOutline | undefined =>
    input.sections[section ?? -1]?.fields[field ?? -1];
  const lightOf = (row: TreeRow): Light | undefined => lights.find(({ field }) => field === fieldOf(row));
  const isParent = (index: number): boolean => (rows[index + 1]?.depth ?? 0) > rows[index]!.depth;
  const fold = (index: number, isFolded: boolean): void =>
    setFolded(
      new Set([...[...folded].filter((each) => each !== index), ...(isFolded && isParent(index) ? [index] : [])]),
    );
  const pick = (index: number): void => {
    const row = rows[index]!;
    const part = fieldOf(row) ?? input.sections[row.section ?? -1];
    if (part) select(part, { row: row.record });
    else update({ row: undefined });
    setCursor({ index, selected: state.selected, row: state.row });
  };

  // The cursor holds until something else is selected.
  const current = cursor && cursor.selected === state.selected && cursor.row === state.row ? cursor.index : undefined;
  const wanted = lights.find((light) => light.row !== undefined)?.row ?? state.row;
  const candidates = [
    (index: number): boolean => index === current,
    (index: number): boolean => !!lightOf(rows[index]!) && (wanted === undefined || rows[index]!.record === wanted),
    (index: number): boolean => wanted !== undefined && rows[index]!.record === wanted,
  ];
  const reveal = candidates.map((test) => shown.findIndex(test)).find((at) => at >= 0);

  const draw = (at: number): VNode => {
    const index = shown[at]!;
    const row = rows[index]!;
    const [section, field, light] = [input.sections[row.section ?? -1], fieldOf(row), lightOf(row)];
    const problems = errors.filter((each) => each.row === row.record);
    const problem = field ? problems.find((each) => concerns(each, field)) : row.isRecord ? problems[0] : undefined;
    const name = row.name || (row.depth === 0 ? 'document' : 'item');
    return (
      <div key={index} class={classes('line', hueOf(row.section), index === current && 'marked', problem && 'faulty')}>
        <span class="gutter" title={problem?.message ?? section?.code} onClick={() => pick(index)}>
          {row.line}
        </span>
        <span
          class="twist"
          style={{ marginLeft: `${2 * row.depth}ch` }}
          onClick={() => fold(index, !folded.has(index))}
        >
          {isParent(index) && (folded.has(index) ? '▸' : '▾')}
        </span>
        <span class={classes('element', !field && !row.isRecord && 'unread')} onClick={() => pick(index)}>
          {visible(name)}
        </span>
        {row.text !== undefined && (
          <span
            class={classes(
              'cell',
              !field && 'gap',
              light && 'lit',
              light && wanted !== undefined && light.row === row.record && 'strong',
              field && problem && 'wrong',
            )}
            title={problem?.message ?? field?.label}
            onClick={() => pick(index)}
          >
            {visible(row.text) || ' '}
          </span>
        )}
        {(field ?? (row.isRecord && section)) && <span class="tag">{field ? field.code : section!.code}</span>}
        {section && row.path !== undefined && state.step === 'Input' && (
          <button
            type="button"
            class="tag"
            aria-label={`Add a field for ${row.path}`}
            onClick={() => actOn(section, (edit, fresh) => addFieldAt(edit, fresh, row.path!, name))}
          >
            + Field
          </button>
        )}
      </div>
    );
  };
  const onArrow = (down: number, right: number): void => {
    const index = shown[Math.max(0, Math.min(shown.length - 1, reveal === undefined ? 0 : reveal + down))]!;
    if (right !== 0) fold(index, right < 0);
    pick(index);
  };
  const { isPartial, records } = state.analysis!;
  return (
    <div class="records valued tree">
      <Rows
        label="Elements of the sample"
        count={shown.length}
        foot={isPartial && `The first ${counted(records.length, 'record')} of ${state.sample!.name}`}
        row={draw}
        reveal={reveal}
        focus={`${current ?? wanted} ${state.selected}`}
        onArrow={onArrow}
      />
    </div>
  );
}
