// The XSD, for completion and checking in editors. It takes both spellings.
import { aliasesOf, definitionOf, keywordsOf, propertiesOf } from './vocabulary.mjs';

const KINDS = ['setting', 'layout', 'group', 'section', 'fields', 'field', 'rule', 'param', 'lookup', 'entry'];
const BOOLEAN = { enum: ['true', 'false'], 'x-aliases': { yes: 'true', no: 'false', 1: 'true', 0: 'false' } };

const indent = (lines) => lines.map((line) => `  ${line}`);
const tag = (start, ...content) => [`<xs:${start}>`, ...indent(content.flat()), `</xs:${start.split(' ')[0]}>`];
const text = (words) => words.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('`', '');
const note = ({ description }) => [
  `<xs:annotation><xs:documentation>${text(description)}</xs:documentation></xs:annotation>`,
];
const restriction = (base, facet, values) =>
  tag(
    'simpleType',
    tag(
      `restriction base="xs:${base}"`,
      values.map((value) => `<xs:${facet} value="${value}"/>`),
    ),
  );

/** XSD patterns have no flag for letter case. */
const anyCase = (word) =>
  word.replace(/[ -]|[a-z]/gi, (c) => (' -'.includes(c) ? '[ _\\-]?' : `[${c.toUpperCase()}${c.toLowerCase()}]`));

/** The members of a union: the listed words, which editors offer, and all else that is allowed. */
function alternatives(property) {
  if (property.type === 'boolean') return alternatives(BOOLEAN);
  if (property.type === 'integer') {
    const range = [property.minimum !== undefined && `<xs:minInclusive value="${property.minimum}"/>`];
    range.push(property.maximum !== undefined && `<xs:maxInclusive value="${property.maximum}"/>`);
    const numbers = tag('simpleType', tag('restriction base="xs:integer"', range.filter(Boolean)));
    const codes = property['x-from'] ? [restriction('token', 'pattern', ['\\*|[\\p{L}_].*'])] : [];
    return [numbers, restriction('token', 'length', [0]), ...codes];
  }
  const keywords = keywordsOf(property.items ?? property);
  if (keywords.length === 0) return [];
  const words = [...keywords, ...aliasesOf(property)].map(anyCase).join('|');
  const pattern = property.items ? `((${words})[, ]*)*` : property.enum ? `(${words})?` : '.*';
  return [restriction('token', 'enumeration', keywords), restriction('token', 'pattern', [pattern])];
}

export function xsdText() {
  /** Simple types by their text, so that equal ones are written once. */
  const simpleTypes = new Map();
  const typeOf = (name, property) => {
    const members = alternatives(property);
    if (members.length === 0) return 'xs:string';
    const key = members.flat().join('');
    const label =
      property.type === 'integer'
        ? [property['x-from'] ? name : 'integer', property.minimum, property.maximum]
        : [name];
    const type = property.type === 'boolean' ? 'boolean' : label.filter((part) => part !== undefined).join('-');
    if (!simpleTypes.has(key)) simpleTypes.set(key, { name: `${type}-value`, members });
    return simpleTypes.get(key).name;
  };
  const child = (name) =>
    (name === 'section' ? ['section', 'header'] : [name]).flatMap((spelling) => {
      const kind = name === 'input' || name === 'output' ? 'layout' : name;
      return tag(`element name="${spelling}" type="${kind}"`, note(definitionOf(kind)));
    });
  const complexType = (name, kind, properties) =>
    tag(
      `complexType name="${name}"`,
      tag(
        'choice minOccurs="0" maxOccurs="unbounded"',
        definitionOf(kind)['x-children'].flatMap(child),
        properties.flatMap(([name, property]) =>
          tag(`element name="${name}" type="${name === 'source' ? name : typeOf(name, property)}"`, note(property)),
        ),
      ),
      properties.flatMap(([name, property]) =>
        tag(`attribute name="${name}" type="${typeOf(name, property)}"`, note(property)),
      ),
    );
  const version = propertiesOf('setting').filter(([name]) => name === 'ver');
  const complexTypes = [
    ...KINDS.flatMap((kind) => complexType(kind, kind, propertiesOf(kind))),
    ...complexType('layout-file', 'layout', [...version, ...propertiesOf('layout')]),
  ];
  const lines = tag(
    'schema xmlns:xs="http://www.w3.org/2001/XMLSchema"',
    '<xs:element name="setting" type="setting"/>',
    '<xs:element name="layout" type="layout-file"/>',
    complexTypes,
    tag(
      'complexType name="source" mixed="true"',
      tag('sequence', '<xs:element name="code" type="xs:string" minOccurs="0" maxOccurs="unbounded"/>'),
      '<xs:attribute name="code" type="xs:string"/>',
    ),
    [...simpleTypes.values()].flatMap(({ name, members }) =>
      tag(`simpleType name="${name}"`, tag('union', ...members)),
    ),
  );
  const origin = '<!-- Written by schemas/build.mjs from template.schema.json. -->';
  return ['<?xml version="1.0" encoding="UTF-8"?>', origin, ...lines, ''].join('\n');
}
