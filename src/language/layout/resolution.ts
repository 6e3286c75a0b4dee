import type { Code, Diagnostic } from '../../base/diagnostics/diagnostic';
import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { phrase, say, type Audience, type Text } from '../../base/diagnostics/phrase';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import type { Extensions } from '../../base/values/extensions';
import { countCharacters } from '../../base/values/text';
import { placeOf, type Located } from '../template/model';
import type { Formats } from './format';
import type { Layout } from './layout';

export interface ResolveContext {
  formats: Formats;
  limits: Limits;
  extensions: Extensions;
  audience?: Audience;
  /** A warning comes with the element that it is about. */
  report(diagnostic: Diagnostic, owner?: Located): void;
}

/** What every step of resolving one layout shares. */
export class Resolution {
  readonly fixed: boolean;
  readonly input: boolean;
  /** Absent if the layout names none, or an unknown one. */
  readonly encoding: Encoding | undefined;
  /** The positions that a delimiter or terminator takes after each field of a fixed layout. */
  readonly separator: number;

  constructor(
    readonly layout: Layout,
    readonly context: ResolveContext,
  ) {
    const { model } = layout;
    const name = model.encoding;
    this.fixed = layout.format.hasPositions;
    this.input = layout.side === 'input';
    this.encoding = name === undefined ? undefined : this.attempt(model, 'encoding', '', () => findEncoding(name));
    if (model.charset !== undefined) this.attempt(model, 'charset', '', () => findEncoding(model.charset!));
    this.separator = this.fixed ? this.measure(model.terminator ?? model.delimiter ?? '') : 0;
  }

  error(owner: Located, property: string | undefined, code: Code, message: Text, hint?: Text): void {
    const { audience } = this.layout;
    this.context.report({
      severity: 'error',
      code,
      message: say(message, audience),
      place: placeOf(owner, property),
      hint: say(hint, audience),
    });
  }

  warn(owner: Located, property: string | undefined, code: Code, message: Text, hint?: Text): void {
    const { audience } = this.layout;
    this.context.report(
      {
        severity: 'warning',
        code,
        message: say(message, audience),
        place: placeOf(owner, property),
        hint: say(hint, audience),
      },
      owner,
    );
  }

  /** Runs `action`, and reports its fault at the property, after `prefix`. */
  attempt<Result>(
    owner: Located,
    property: string | undefined,
    prefix: string,
    action: () => Result,
  ): Result | undefined {
    return unlessFault(
      action,
      (fault) => void this.error(owner, property, fault.code, phrase`${prefix}${fault.phrase}`, fault.details.hint),
    );
  }

  /** The positions that `text` takes. */
  measure(text: string): number {
    if (this.layout.model.widths !== 'bytes') return countCharacters(text);
    if (this.encoding?.kind !== 'multi-byte') {
      return this.encoding?.kind === 'single-byte' ? countCharacters(text) : new TextEncoder().encode(text).length;
    }
    const { encoding } = this;
    return this.attempt(this.layout.model, 'encoding', '', () => encoding.encode(text).length) ?? text.length;
  }
}
