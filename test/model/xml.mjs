// A template as plain data: `{ tag, attributes, children }`.
import { SaxesParser } from 'saxes';

/** Attributes and children that are `undefined` or `false` are left out. */
export function element(tag, attributes, ...children) {
  const given = {};
  for (const name in attributes)
    if (attributes[name] !== undefined && attributes[name] !== false) given[name] = attributes[name];
  return { tag, attributes: given, children: children.flat(2).filter(Boolean) };
}

const escaped = (value) => String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

export function toXml({ tag, attributes, children }, indent = '') {
  const opening = [tag, ...Object.entries(attributes).map(([name, value]) => `${name}="${escaped(value)}"`)].join(' ');
  if (children.length === 0) return `${indent}<${opening}/>\n`;
  return `${indent}<${opening}>\n${children.map((child) => toXml(child, `${indent}  `)).join('')}${indent}</${tag}>\n`;
}

export function fromXml(xml) {
  const open = [element('document', {})];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const opened = { tag: name, attributes, children: [] };
    open.at(-1).children.push(opened);
    open.push(opened);
  });
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return open[0].children[0];
}
