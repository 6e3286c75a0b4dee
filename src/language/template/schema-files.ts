// The XSD that a layout names, with those that it takes in. All are read as any other file of a template is, so that
// the validator has nothing to fetch.
import type { Place } from '../../base/diagnostics/diagnostic';
import type { LoadContext } from './context';
import { readDocument } from './document';
import type { LayoutModel } from './model';
import { readXml, type XmlElement } from './xml';

/** Its `name` is what the others call it, once they are loaded. */
export type SchemaFile = NonNullable<LayoutModel['schemaFiles']>[number];

export function localName({ name }: { name: string }): string {
  return name.slice(name.indexOf(':') + 1);
}

function locationsIn(root: XmlElement): XmlElement['attributes'] {
  return root.children.flatMap(({ attributes }) => attributes.filter(({ name }) => name === 'schemaLocation'));
}

/** The first is the one that is named. */
export function readSchemaFiles(context: LoadContext, reference: string, at: Place): SchemaFile[] {
  const schemas: SchemaFile[] = [];
  const load = (location: string, place: Place): string => {
    const found = context.attempt(place, () => context.options.files.read(location, place.file, 'schema'));
    if (!found) return location;
    const { file, bytes } = found;
    const known = schemas.find((schema) => schema.file === file);
    if (known) return known.name;
    const text = readDocument(context, { file, content: bytes }, 'templateSize') ?? '';
    const schema = { name: `schema-${schemas.length}.xsd`, file, text };
    const root = readXml(context, file, text);
    schemas.push(schema);
    if (root && localName(root) !== 'schema')
      context.error(
        'wrong-root',
        `${file} is not an XSD: its root is <${root.name}>`,
        place,
        'name a file whose root is <xs:schema>',
      );
    for (const { text: inner, textPlace, content } of root ? locationsIn(root).reverse() : [])
      schema.text = schema.text.slice(0, content!.from) + load(inner, textPlace) + schema.text.slice(content!.to);
    // It is text now, whatever encoding it came in.
    schema.text = schema.text.replace(/^<\?xml[^>\n]*\?>/, '');
    return schema.name;
  };
  load(reference, at);
  return schemas;
}
