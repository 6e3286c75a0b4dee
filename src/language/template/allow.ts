// `allow`: which warnings an author has said are meant. It holds for its element and for all that is inside it.
import type { Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import { phrase, say, type Audience } from '../../base/diagnostics/phrase';
import type { LayoutModel, Located, MemberModel, NodeModel, TemplateModel } from './model';

/** An element, with the codes that it and those around it allow. */
interface Scope {
  owner: Located;
  /** As messages call it, if they do. */
  label: string | undefined;
  codes: ReadonlySet<string>;
}

/** What a warning is about. With neither, it is about the input file as a whole. */
export interface Subject {
  place?: Place;
  label?: string;
  /** The element itself, where it is known: a layout in code has no places. */
  owner?: Located;
}

export function allowedCodes({ allow }: Located): string[] {
  return allow?.toLowerCase().match(/[^\s,]+/g) ?? [];
}

function scopesOf(model: TemplateModel): Scope[] {
  const scopes: Scope[] = [];
  const enter = (owner: Located, label: string | undefined, outer?: Scope): Scope => {
    const inherits = outer && owner.allow === undefined;
    const codes = inherits ? outer.codes : new Set([...(outer?.codes ?? []), ...allowedCodes(owner)]);
    scopes.push({ owner, label, codes });
    return scopes.at(-1)!;
  };
  const enterMember = (member: MemberModel, section: string, outer: Scope): void => {
    const scope = enter(member, `${section}|${member.code}`, outer);
    if (member.kind === 'fields') for (const inner of member.members) enterMember(inner, section, scope);
    else for (const rule of member.rules ?? []) enter(rule, undefined, scope);
  };
  const enterNode = (node: NodeModel, outer: Scope): void => {
    const scope = enter(node, node.code, outer);
    if (node.kind === 'group') for (const child of node.children) enterNode(child, scope);
    else for (const member of node.members) enterMember(member, node.code ?? '', scope);
  };
  const enterLayout = (layout: LayoutModel, outer: Scope): void => {
    const scope = enter(layout, undefined, outer);
    for (const child of layout.children) enterNode(child, scope);
  };
  // The root of a layout file is its input.
  const root = enter(model, undefined, model.input.place === model.place ? enter(model.input, undefined) : undefined);
  for (const layout of layoutsOf(model)) enterLayout(layout, root);
  for (const parameter of model.parameters) enter(parameter, `param|${parameter.code}`, root);
  for (const lookup of model.lookups) enter(lookup, undefined, root);
  return scopes;
}

const keyOfPlace = ({ file, line, column }: Place): string => `${line}:${column}:${file}`;
const placesOf = ({ place, places = {} }: Located): Place[] => [...(place ? [place] : []), ...Object.values(places)];

class Allowances {
  /** By element, by each of its places, and by label. Empty if nothing is allowed. */
  private readonly index = new Map<Located | string, Scope[]>();

  constructor(private readonly model: TemplateModel) {
    const scopes = scopesOf(model);
    if (scopes.every(({ codes }) => codes.size === 0)) return;
    for (const scope of scopes) {
      const places = placesOf(scope.owner).map(keyOfPlace);
      for (const key of [scope.owner, ...places, `label ${scope.label}`]) {
        if (this.index.has(key)) this.index.get(key)!.push(scope);
        else this.index.set(key, [scope]);
      }
    }
  }

  allows(code: string, subject: Subject): boolean {
    return this.index.size > 0 && this.scopesAt(subject).some(({ codes }) => codes.has(code));
  }

  private scopesAt({ owner, place, label }: Subject): Scope[] {
    const { model, index } = this;
    const known = owner && index.get(owner);
    if (known) return known;
    if (!place) return index.get(`label ${label ?? ''}`) ?? index.get(model.input)!;
    const placed = index.get(keyOfPlace(place));
    // A declared block stands at one place, but in several sections.
    const named = placed?.filter((scope) => scope.label === label);
    if (placed) return named!.length > 0 ? named! : placed;
    // It is about a file as a whole, so what names that file may allow it.
    const isFrom = (part: Located): boolean => placesOf(part).some(({ file }) => file === place.file);
    const lookups = model.lookups.filter(({ entries }) => entries.slice(0, 1).some(isFrom));
    const layouts = place.file === model.place?.file ? [] : layoutsOf(model).filter(isFrom);
    return [model, ...lookups, ...layouts].flatMap((part) => index.get(part)!);
  }
}

export function allowingElements(model: TemplateModel): Located[] {
  return [...new Set(scopesOf(model).flatMap(({ owner }) => (owner.allow === undefined ? [] : owner)))];
}

const known = new WeakMap<TemplateModel, Allowances>();

/** The template is searched only when a first warning asks. */
export function isAllowed(model: TemplateModel, code: string, subject: Subject): boolean {
  let allowances = known.get(model);
  if (!allowances) known.set(model, (allowances = new Allowances(model)));
  return allowances.allows(code, subject);
}

/** The warning, with a hint that names its code. */
function withAllowHint(warning: Diagnostic, audience: Audience): Diagnostic {
  const allow = say(phrase`if it is meant, add ${{ allow: warning.code }}`, audience);
  return {
    ...warning,
    hint: warning.hint ? `${warning.hint}${warning.hint.endsWith('?') ? '' : ';'} ${allow}` : allow,
  };
}

/** Drops the warnings that are allowed, and names the code in the hint of the others. */
export function applyAllow(
  model: TemplateModel,
  diagnostics: Diagnostic[],
  audience: Audience = [],
  subjectOf: (warning: Diagnostic) => Subject = ({ place, field }): Subject => ({ place, label: field }),
): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    if (diagnostic.severity !== 'warning') return diagnostic;
    return isAllowed(model, diagnostic.code, subjectOf(diagnostic)) ? [] : withAllowHint(diagnostic, audience);
  });
}

function layoutsOf({ input, inputs = [], outputs }: TemplateModel): LayoutModel[] {
  return [input, ...inputs, ...outputs];
}
