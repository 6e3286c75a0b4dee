// Short ways to write templates and files.

/** Records with spaces between them, as a file. `_` stands for a space in a record. */
export const lines = (records) => (records === '' ? '' : `${records.replaceAll(' ', '\n').replaceAll('_', ' ')}\n`);

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** `Name`, `#Amount` for a number, either with attributes after it; or XML. */
export function field(text) {
  if (text.startsWith('<')) return text;
  const [, mark, code, attributes] = /^(#?)(\w+)(.*)$/.exec(text);
  return `<field code="${code}"${mark && ' type="Numeric"'}${escaped(attributes)}/>`;
}

/** `code`, `code*` for a detail or `code?` for what may be absent, with attributes after it. */
function opening(text) {
  const [, code, mark, attributes] = /^(\w+)([*?]?)(.*)$/.exec(text);
  return `code="${code}"${{ '*': ' isdetail="true"', '?': ' min="0"', '': '' }[mark]}${escaped(attributes)}`;
}

export const section = (head, ...fields) => `<section ${opening(head)}>${fields.map(field).join('')}</section>`;
export const group = (head, ...children) => `<group ${opening(head)}>${children.join('')}</group>`;
export const block = (head, ...fields) => `<fields ${opening(head)}>${fields.map(field).join('')}</fields>`;

/** A section whose records start with its code. */
export const marked = (head, ...fields) => section(head, `Mark identifier="${/\w+/.exec(head)[0]}"`, ...fields);

/** An output section with a field F1, F2, ... for each formula. */
export const row = (head, ...formulas) =>
  section(head, ...formulas.map((text, index) => (text.startsWith('<') ? text : `F${index + 1} formula="${text}"`)));

function layout(name, children, attributes) {
  const format = /format=|layout=/.test(attributes) ? '' : 'format="delimited" delimiter=","';
  return `<${name} ${format} ${escaped(attributes)}>${[children].flat().join('')}</${name}>`;
}

export const input = (children, attributes = '') => layout('input', children, attributes);
export const output = (children, attributes = '') => layout('output', children, attributes);
export const layoutFile = (children, attributes = '') => layout('layout', children, attributes);
export const setting = (...parts) => `<setting ver="1.0">${parts.join('')}</setting>`;

/** A template from one delimited layout to another. */
export const mapping = (from, to, attributes = '') => setting(input(from), output(to, attributes));

export const SALES = section('sale*', 'Region', 'Shop', '#Amount');
export const SALES_FILE = 'W,c,5 W,d,7 E,a,1 E,a,4 E,b,2';

/** A file of batches of payments, each with its notes. */
export const BANK = [
  marked('H', 'Sender'),
  group(
    'batch*',
    marked('B', 'Day'),
    group('payment*', marked('E', 'Name', '#Amount'), marked('N*', 'Text')),
    marked('C', '#Total control="SUM(E|Amount)"'),
  ),
  marked('T', '#Batches control="COUNT(batch)"'),
];
export const BANK_FILE = 'H,acme B,mon E,ada,10 N,x N,y E,bo,3 C,13 B,tue C,0 B,wed E,chi,20 N,z C,20 T,3';
