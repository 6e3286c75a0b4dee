// The two forms of the guide: which column fills each field, and the template's parameters.
import type { VNode } from 'preact';
import { unsettled, type Sheet, type WantedColumn, type WantedParameter } from '../../guide';
import { forRow } from '../../hints';
import { inWords } from '../../words';
import { visible } from '../parts/controls';
import { attempt, state, update } from '../state';
import { assign, assignColumn, change, isRemembered, type Guide } from './actions';

const inputFor = (type: string): { type: 'date' } | { type: 'text' } =>
  type === 'Date' ? { type: 'date' } : { type: 'text' };

export function headingOf({ headings }: Sheet, column: number): string {
  return visible(headings[column] || `Column ${column + 1}`);
}

function ColumnChoice({ guide, wanted }: { guide: Guide; wanted: WantedColumn }): VNode {
  const { code, type, isRequired, fallback, remarks } = wanted;
  const sheet = guide.sheet!;
  const assignment = guide.assignments[code] ?? {};
  const { column, constant, readings, reading, matchedBy } = assignment;
  const isOpen = unsettled(guide.target, guide.assignments).includes(wanted);
  const name = inWords(code);
  const choose = (value: string): void =>
    /^\d/.test(value)
      ? attempt(() => assignColumn(code, Number(value)))
      : assign(code, value === 'constant' ? { constant: '' } : {});
  return (
    <div class="property" title={remarks}>
      <span class="label">{name}</span>
      <select
        aria-label={`Column for ${name}`}
        aria-invalid={isOpen && column === undefined && constant === undefined}
        class={column === undefined && constant === undefined ? 'unset' : ''}
        value={column ?? (constant === undefined ? '' : 'constant')}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        <option value="">{isRequired ? 'Choose a column' : fallback ? `None: ${fallback}` : 'None'}</option>
        {sheet.headings.map((_heading, index) => (
          <option value={index}>{headingOf(sheet, index)}</option>
        ))}
        <option value="constant">The same for every row…</option>
      </select>
      {constant !== undefined && (
        <input
          aria-label={`${name} of every row`}
          aria-invalid={isOpen}
          {...inputFor(type)}
          value={constant}
          onChange={({ currentTarget }) => assign(code, { constant: currentTarget.value })}
        />
      )}
      {readings && (
        <select
          aria-label={`How ${name} is written`}
          aria-invalid={isOpen}
          value={readings.findIndex(({ settings }) => JSON.stringify(settings) === JSON.stringify(reading))}
          onChange={({ currentTarget }) =>
            assign(code, { ...assignment, reading: readings[Number(currentTarget.value)]?.settings })
          }
        >
          <option value={-1}>Say how it is written</option>
          {readings.map(({ example }, index) => (
            <option value={index}>{example}</option>
          ))}
        </select>
      )}
      {readings && reading && type === 'Date' && <small class="warned">Check the order of day and month</small>}
      {matchedBy === 'values' && <small class="warned">Matched by its values alone</small>}
    </div>
  );
}

export function Columns({ guide }: { guide: Guide }): VNode {
  const { target, assignments, sheet } = guide;
  const used = Object.values(assignments).map(({ column }) => column);
  const unused = sheet!.headings.flatMap((_heading, column) =>
    used.includes(column) ? [] : headingOf(sheet!, column),
  );
  const isMain = ({ code, isRequired }: WantedColumn): boolean =>
    isRequired || assignments[code]?.matchedBy !== undefined;
  const others = target.columns.filter((wanted) => !isMain(wanted));
  return (
    <section class="card" aria-label="Columns">
      <h2>Columns</h2>
      <p class="hint">{unused.length > 0 ? `Not used: ${unused.join(', ')}.` : 'Every column of your file is used.'}</p>
      {target.columns.filter(isMain).map((wanted) => (
        <ColumnChoice key={wanted.code} guide={guide} wanted={wanted} />
      ))}
      {others.length > 0 && (
        <details>
          <summary>Optional: {others.map(({ code }) => inWords(code).toLowerCase()).join(', ')}</summary>
          {others.map((wanted) => (
            <ColumnChoice key={wanted.code} guide={guide} wanted={wanted} />
          ))}
        </details>
      )}
    </section>
  );
}

function Parameter({ guide, wanted }: { guide: Guide; wanted: WantedParameter }): VNode {
  const { code, type, remarks, fallback, isRequired, isLasting } = wanted;
  const value = guide.parameters[code] ?? '';
  const fault = guide.review?.parameters[code];
  const set = (text: string): void => change({ parameters: { ...state.guide!.parameters, [code]: text } });
  const remember = (isKept: boolean): void =>
    update({ guide: { ...guide, remembers: { ...guide.remembers, [code]: isKept } } });
  return (
    <div class="parameter">
      <label for={`parameter-${code}`}>{inWords(code)}</label>
      {isLasting && value !== '' && (
        <label class="hint" title="The saved template keeps this value">
          <input
            type="checkbox"
            checked={isRemembered(guide, code)}
            onChange={({ currentTarget }) => remember(currentTarget.checked)}
          />
          Remember
        </label>
      )}
      {type === 'Boolean' ? (
        <select
          id={`parameter-${code}`}
          class={value ? '' : 'unset'}
          value={value}
          onChange={({ currentTarget }) => set(currentTarget.value)}
        >
          <option value="">
            {{ true: 'Yes', false: 'No' }[fallback ?? ''] ?? fallback ?? 'Choose'}
            {fallback && ', as the template has it'}
          </option>
          <option value="true">Yes</option>
          <option value="false">No</option>
        </select>
      ) : (
        <input
          id={`parameter-${code}`}
          {...inputFor(type)}
          aria-required={isRequired}
          aria-invalid={fault?.severity === 'error'}
          value={value}
          placeholder={fallback ?? 'required'}
          onInput={({ currentTarget }) => set(currentTarget.value)}
        />
      )}
      {fault ? (
        <small class={fault.severity === 'error' ? 'bad' : 'warned'}>{visible(forRow(fault).message)}</small>
      ) : null}
      {remarks && <small>{remarks}</small>}
    </div>
  );
}

export function Details({ guide }: { guide: Guide }): VNode | null {
  const { parameters } = guide.target;
  if (parameters.length === 0) return null;
  const optional = parameters.filter(({ isRequired }) => !isRequired);
  const show = (wanted: WantedParameter): VNode => <Parameter key={wanted.code} guide={guide} wanted={wanted} />;
  const isOpen = optional.length === parameters.length || optional.some(({ code }) => guide.review?.parameters[code]);
  return (
    <section class="card" aria-label="Your details">
      <h2>Your details</h2>
      <p class="hint">They stand in the file beside the rows.</p>
      {parameters.filter(({ isRequired }) => isRequired).map(show)}
      {optional.length > 0 && (
        <details open={isOpen || undefined}>
          <summary>Optional: {optional.map(({ code }) => inWords(code).toLowerCase()).join(', ')}</summary>
          {optional.map(show)}
        </details>
      )}
    </section>
  );
}
