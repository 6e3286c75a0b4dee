// The one use of libxml2-wasm, an optional package that can only be loaded with `import()`. The bundles load this module
// on first use, from a file of its own, so nothing may be thrown across its edge.
import type { ErrorDetail } from 'libxml2-wasm';
import type { Violation } from '../engine/execute/job';
import type { SchemaFile } from '../language/template/schema-files';

/** Nothing if the package is not installed. */
export async function findViolations(schemas: SchemaFile[], bytes: Uint8Array): Promise<Violation[] | undefined> {
  const library = await import('libxml2-wasm').catch((error: NodeJS.ErrnoException) => {
    if (!error.code?.endsWith('MODULE_NOT_FOUND')) throw error;
  });
  if (!library) return undefined;
  const { ParseOption, XmlDocument } = library;
  const option =
    ParseOption.XML_PARSE_NONET |
    ParseOption.XML_PARSE_NO_XXE |
    ParseOption.XML_PARSE_BIG_LINES |
    ParseOption.XML_PARSE_HUGE;
  const files = Object.fromEntries(schemas.map(({ name, text }) => [name, Buffer.from(text)]));
  const made: { dispose(): void }[] = [];
  const kept = <Made extends { dispose(): void }>(each: Made): Made => (made.unshift(each), each);
  let isSchemaSound = false;
  const violation = ({ message, line, file, xpath }: ErrorDetail): Violation => ({
    message: message.trim().replace(/\{[^{}' ]*:[^{}' ]*\}/g, ''),
    line,
    path: xpath && !xpath.includes('*') ? xpath.slice(1) : undefined,
    schema: isSchemaSound ? undefined : (schemas.find(({ name }) => name === file) ?? schemas[0]!).file,
  });
  // The provider is the whole process's, so nothing may be awaited while it is registered.
  library.xmlRegisterInputProvider(new library.XmlBufferInputProvider(files));
  try {
    const { name } = schemas[0]!;
    const validator = kept(
      library.XsdValidator.fromDoc(kept(XmlDocument.fromBuffer(files[name]!, { url: name, option }))),
    );
    isSchemaSound = true;
    validator.validate(kept(XmlDocument.fromBuffer(bytes, { option })));
    return [];
  } catch (error) {
    if (!(error instanceof library.XmlError)) throw error;
    const details = error instanceof library.XmlLibError ? error.details : [];
    return (details.length > 0 ? details : [{ message: error.message, level: 2, line: 0, col: 0 }]).map(violation);
  } finally {
    library.xmlCleanupInputProvider();
    for (const each of made) each.dispose();
  }
}
